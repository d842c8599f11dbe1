-- Evidence from groups of the same kind that began to surge together with this one. Their missing
-- conversions add up. And no honest cause fills several ranges far apart from fresh addresses,
-- without filling what lies around them.
CREATE OR REPLACE FUNCTION clicksieve._company_evidence(
    w clicksieve._watches, t clicksieve._timelines, kind clicksieve._group_kind
)
RETURNS float8
LANGUAGE plpgsql STABLE
AS $$
DECLARE
    together CONSTANT interval := greatest(
        interval '30 minutes', (t.as_of - w.since) * greatest(25 / (w.clicks + w.early_clicks), 0.3));
    company record;
    evidence float8 := 0;
BEGIN
    SELECT
        sum(x.clicks) FILTER (WHERE x.is_peer) AS clicks,
        sum(x.converted) FILTER (WHERE x.is_peer) AS converted,
        sum(x.due_conversions) FILTER (WHERE x.is_peer) AS due_conversions,
        sum(x.likely * x.expected) FILTER (WHERE x.is_peer) AS expected,
        count(DISTINCT x.neighbourhood) FILTER (WHERE x.is_peer AND x.neighbourhood <> w.neighbourhood
            AND x.clicks > w.clicks / 4 AND clicksieve._is_fresh_pool(x.addresses, x.clicks)) AS far_apart,
        coalesce(sum(x.clicks - x.expected) FILTER (WHERE x.key & 15 = 5), 0) AS around
    INTO company
    FROM (
        -- A carrier's gateway is many addresses of one range.
        SELECT o.*, o.key & 15 = w.key & 15
            AND clicksieve._far_beyond_usual(ROW(o.*)::clicksieve._watches)
            AND o.clicks < 6 * w.clicks AND (w.key & 15 > 1 OR o.neighbourhood <> w.neighbourhood)
            AND (w.key & 15 NOT IN (2, 3, 4) OR clicksieve._is_fresh_pool(o.addresses, o.clicks)
                = clicksieve._is_fresh_pool(w.addresses, w.clicks)) AS is_peer
        FROM clicksieve._watches AS o
        WHERE o.advertiser_id = w.advertiser_id AND o.timeline = w.timeline AND o.surged AND o.key <> w.key
            AND o.key & 15 IN (w.key & 15, 5) AND o.since - w.since BETWEEN -together AND together
    ) AS x;
    IF company.clicks IS NULL THEN
        RETURN 0;
    END IF;

    IF t.converting AND w.due_conversions > 0 THEN
        evidence := least(greatest(clicksieve._shortfall_evidence(
            company.converted, company.due_conversions + w.due_conversions,
            least((company.expected + w.likely * w.expected) / (company.clicks + w.clicks) + 0.03, 1),
            1 / (1 / kind.spread + 1 / t.converted)) - 0.7 - w.conversion_evidence, 0), 5);
    END IF;
    IF w.key & 15 IN (2, 3, 4) AND company.converted <= 0.35 * company.due_conversions
        AND company.clicks + w.clicks >= 0.6 * company.around
        AND clicksieve._is_fresh_pool(w.addresses, w.clicks) AND w.since - t.began > interval '24 hours'
    THEN
        evidence := evidence + least(CASE w.key & 15 WHEN 4 THEN 1.6 ELSE 2.5 END * company.far_apart, 5.5);
    END IF;
    RETURN evidence;
END;
$$;
