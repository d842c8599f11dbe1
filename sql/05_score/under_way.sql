-- A call of the first release that waited for the upgrade goes on in its old body, which names these helpers.
-- They hand its work to today's functions, so that no click fails. Nothing else calls them.
CREATE OR REPLACE FUNCTION clicksieve._observe(
    click clicksieve.click_events, agent clicksieve._agent, headers jsonb
)
RETURNS clicksieve.click_events
LANGUAGE plpgsql
AS $$
BEGIN
    -- Its id is claimed but has no click, so score_click takes it for awaited, and credits what came early.
    PERFORM clicksieve.score_click(
        click.advertiser_id, click.ip, click.user_agent, click.click_id, click.ts,
        nullif(nullif(click.fp_hash, clicksieve._fingerprint(click.user_agent, headers, click.device)),
            clicksieve._fingerprint(click.user_agent, NULL, click.device)),
        click.campaign_id, click.ad_id, click.publisher_id, click.user_id, click.referrer, click.landing_url,
        click.country, click.device_type, click.cost, headers, click.device, click.extra);
    RETURN clicksieve._find_click(click.advertiser_id, click.click_id);
END;
$$;

CREATE OR REPLACE FUNCTION clicksieve._decide(click clicksieve.click_events)
RETURNS clicksieve.click_result
LANGUAGE plpgsql
AS $$
DECLARE
    answer clicksieve.click_result := clicksieve._first_answer(click.advertiser_id, click.click_id);
BEGIN
    answer.duplicate := false;
    RETURN answer;
END;
$$;

-- _observe has done this.
CREATE OR REPLACE FUNCTION clicksieve._credit_early_arrivals(advertiser_id text, click_id text)
RETURNS void
LANGUAGE sql
AS $$$$;

CREATE OR REPLACE FUNCTION clicksieve._credit_conversion(
    click clicksieve.click_events, ts timestamptz, is_first boolean
)
RETURNS void
LANGUAGE sql
AS $$
SELECT clicksieve._credit_now(click, ARRAY[clicksieve._conversion_credit(click.ts, ts, is_first)]);
$$;

CREATE OR REPLACE FUNCTION clicksieve._credit_engagement(
    click clicksieve.click_events, kept clicksieve.engagements
)
RETURNS boolean
LANGUAGE sql
AS $$
SELECT clicksieve.record_engagement(click.advertiser_id, click.click_id, kept.engagement, kept.device);
$$;
