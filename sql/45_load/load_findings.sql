-- What an advertiser's clicks of a period come to, as a load reports it. `lacking` names what no click has.
CREATE OR REPLACE FUNCTION clicksieve._load_findings(advertiser_id text, since timestamptz, until timestamptz)
RETURNS TABLE (
    clicks bigint, cost numeric, currency text, suspect bigint, suspect_cost numeric, causes jsonb,
    incidents jsonb, uncounted jsonb, lacking text[]
)
LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp
SET plan_cache_mode = force_custom_plan
SET jit = off
AS $$
#variable_conflict use_variable
DECLARE
    usual_cost CONSTANT numeric :=
        (SELECT s.default_cost FROM clicksieve.advertiser_settings AS s WHERE s.advertiser_id = advertiser_id);
BEGIN
    SELECT count(*) FILTER (WHERE e.counted), sum(coalesce(e.cost, usual_cost)) FILTER (WHERE e.counted),
        array_remove(ARRAY[
            CASE WHEN count(e.user_agent) = 0 THEN 'user_agent' END,
            CASE WHEN count(e.publisher_id) = 0 THEN 'publisher_id' END,
            CASE WHEN count(e.cost) = 0 AND usual_cost IS NULL THEN 'cost' END,
            CASE WHEN bool_and(coalesce(e.extra ? 'address_unknown', false)) THEN 'ip' END], NULL)
    INTO clicks, cost, lacking
    FROM clicksieve.click_events AS e
    WHERE e.advertiser_id = advertiser_id AND e.ts >= since AND e.ts < until;
    IF NOT EXISTS (
        SELECT FROM clicksieve.conversions AS c
        WHERE c.advertiser_id = advertiser_id AND c.click_ts >= since AND c.click_ts < until)
    THEN
        lacking := lacking || 'conversions'::text;
    END IF;
    IF NOT EXISTS (SELECT FROM clicksieve._networks) THEN
        lacking := lacking || 'networks'::text;
    END IF;
    currency := clicksieve._currency(advertiser_id);

    SELECT coalesce(sum(c.clicks), 0), sum(c.cost),
        coalesce(jsonb_agg(jsonb_build_array(c.name, c.clicks) ORDER BY c.place) FILTER (WHERE c.place <= 3), '[]')
    INTO suspect, suspect_cost, causes
    FROM (
        SELECT f.value AS name, sum(f.clicks) AS clicks, sum(f.cost) AS cost,
            row_number() OVER (ORDER BY sum(f.clicks) DESC, f.value) AS place
        FROM clicksieve._fraud_sums(advertiser_id, since, until, 'cause', NULL) AS f
        GROUP BY 1
    ) AS c;

    incidents := to_jsonb(ARRAY(
        SELECT jsonb_build_array(i.incident_id, i.summary)
        FROM clicksieve.incidents AS i
        WHERE i.advertiser_id = advertiser_id AND i.status <> 'dismissed'
            AND i.started_at < until AND i.last_click_at >= since
        ORDER BY i.cost DESC, i.clicks DESC, i.incident_id
        LIMIT 3));

    SELECT coalesce(jsonb_object_agg(u.why, u.clicks), '{}') INTO uncounted
    FROM (
        SELECT count(*) AS clicks, CASE
            WHEN e.click_id LIKE '%~crawler' THEN 'crawlers'
            WHEN e.click_id LIKE '%~prefetch' THEN 'prefetches'
            WHEN e.click_id LIKE '%~hit-%' AND e.verdict = 'allow' THEN 'further hits on a click id'
            WHEN e.click_id LIKE '%~hit-%' THEN 'suspect replays of a click id'
            WHEN e.signals[clicksieve._slot('double_click')] = 1 THEN 'double clicks'
            ELSE 'discounted by a rule'
        END AS why
        FROM clicksieve.click_events AS e
        WHERE e.advertiser_id = advertiser_id AND e.ts >= since AND e.ts < until AND NOT e.counted
        GROUP BY 2
    ) AS u;
    RETURN NEXT;
END;
$$;

COMMENT ON FUNCTION clicksieve._load_findings IS 'Used by clicksieve load. Role: reviewer.';
