-- Counts a step's sightings for their publishers, and works out those publishers' signals.
CREATE OR REPLACE FUNCTION clicksieve._advance_publishers(
    t clicksieve._timelines, taken clicksieve._sightings[]
)
RETURNS void
LANGUAGE plpgsql
AS $$
BEGIN
    IF t.published[1] = 0 THEN
        RETURN;
    END IF;
    INSERT INTO clicksieve._publishers
    SELECT (advanced.publisher).*
    FROM (
        SELECT clicksieve._advance_publisher(
            (SELECT p FROM clicksieve._publishers AS p
             WHERE p.advertiser_id = t.advertiser_id AND p.timeline = t.timeline
                AND p.publisher_id = s.publisher_id),
            t.advertiser_id, t.timeline, s.publisher_id, t.as_of, t.published,
            ARRAY[
                sum(s.clicks), sum(s.weight * clicksieve._has(s.facts, 'converted')),
                sum(s.weight * clicksieve._has(s.facts, 'fast_conversion')),
                sum(clicksieve._has(s.facts, 'with_local_time')), sum(clicksieve._has(s.facts, 'night')),
                sum(clicksieve._has(s.facts, 'with_form')), sum(clicksieve._has(s.facts, 'mobile')),
                sum(s.weight * clicksieve._has(s.facts, 'with_viewability')),
                sum(s.weight * clicksieve._has(s.facts, 'viewable')),
                count(*) FILTER (WHERE s.is_repeat),
                sum(s.weight * clicksieve._has(s.facts, 'suspect') * (NOT s.is_explained)::int),
                sum(s.weight * clicksieve._has(s.facts, 'engaged')),
                sum(s.weight * clicksieve._has(s.facts, 'instant')),
                sum(s.weight * clicksieve._has(s.facts, 'same_spot')),
                sum(s.weight * clicksieve._has(s.facts, 'bounce'))]::real[],
            array_agg(hashtext(s.country) & 15) FILTER (WHERE s.country IS NOT NULL))
        FROM (
            SELECT a.publisher_id, a.clicks, a.weight, a.facts, a.country,
                -- A click that a range or a device accounts for is not held against its publisher as well.
                a.claimed AND a.keys[cardinality(a.keys)] & 15 <= 7 AS is_explained,
                a.visitor IS NOT NULL
                    AND a.ts - lag(a.ts) OVER (PARTITION BY a.visitor ORDER BY a.ts) < interval '1 minute'
                    AS is_repeat
            FROM unnest(taken) AS a
            WHERE a.publisher_id IS NOT NULL
        ) AS s
        GROUP BY s.publisher_id
        OFFSET 0
    ) AS advanced (publisher)
    ON CONFLICT (advertiser_id, timeline, publisher_id) DO UPDATE SET
        seen_at = excluded.seen_at, countries_since = excluded.countries_since, signals = excluded.signals,
        week = excluded.week, day = excluded.day, lately = excluded.lately, countries = excluded.countries;
END;
$$;
