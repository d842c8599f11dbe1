-- Counts every sighting of a step for the groups that are under watch, and weighs each of them anew.
-- Returns until when any of them is suspect.
CREATE OR REPLACE FUNCTION clicksieve._advance_watches(t clicksieve._timelines, taken clicksieve._sightings[])
RETURNS timestamptz
LANGUAGE plpgsql
AS $$
DECLARE
    fresh record;
    w clicksieve._watches;
    elapsed float8;
    expected float8;
    fade float8;
    until timestamptz;
BEGIN
    FOR fresh IN
        SELECT c.*, (
            SELECT o FROM clicksieve._watches AS o
            WHERE o.advertiser_id = t.advertiser_id AND o.timeline = t.timeline AND o.key = c.key) AS watch
        FROM (
            SELECT s.key, sum(s.clicks) AS clicks, min(s.ts) FILTER (WHERE s.is_click) AS first_at,
                count(*) FILTER (WHERE s.is_click AND NOT s.claimed) AS ordinary,
                array_agg(s.ts) FILTER (WHERE clicksieve._has(s.facts, 'converted') = 1) AS converted,
                sum(s.quiet) AS quiet, sum(s.cosine) AS cosines, sum(s.sine) AS sines,
                sum(clicksieve._has(s.facts, 'with_local_time')) AS with_local_time,
                sum(clicksieve._has(s.facts, 'night')) AS night,
                sum(s.weight * clicksieve._has(s.facts, 'engaged')) AS engaged,
                sum(s.weight * clicksieve._has(s.facts, 'bounce')) AS bounces,
                sum(s.weight * clicksieve._has(s.facts, 'bad_device')) AS robots,
                min(s.neighbourhood) AS neighbourhood, bit_or(1::bigint << s.address) AS addresses,
                bit_or(1::bigint << s.device) AS devices
            FROM (
                SELECT unnest(a.keys) AS key, a.ts, a.is_click, a.clicks, a.claimed, a.facts, a.weight,
                    a.address, a.device, a.keys[4] AS neighbourhood,
                    a.clicks * ((t.quiet_hours >> clicksieve._hour_of(a.ts)) & 1) AS quiet,
                    a.clicks * cos(clicksieve._clock_angle(a.ts)) AS cosine,
                    a.clicks * sin(clicksieve._clock_angle(a.ts)) AS sine
                FROM unnest(taken) AS a
            ) AS s
            -- Written so that the keys are hashed once, and no join is planned.
            WHERE (s.key IN (
                SELECT o.key FROM clicksieve._watches AS o
                WHERE o.advertiser_id = t.advertiser_id AND o.timeline = t.timeline)) IS TRUE
            GROUP BY s.key
        ) AS c
    LOOP
        w := fresh.watch;
        elapsed := clicksieve._seconds(w.seen_at, t.as_of);
        expected := w.share * (clicksieve._exposure(t, w.key) - w.exposure);
        -- `recent` fades as honest clicks are due, so a small range is remembered from night to night.
        fade := clicksieve._fade(expected, 3);
        w.recent := clicksieve._faded(w.recent, fade) + fresh.clicks;
        w.recent_expected := clicksieve._faded(w.recent_expected, fade) + CASE
            WHEN elapsed > 1800 THEN 3 * (1 - fade) ELSE expected END;
        w.expected := w.expected + expected;
        w.clicks := w.clicks + fresh.clicks;
        IF w.clicks + 1 < 1.4 * w.expected AND NOT w.barren AND NOT w.certain
            AND w.past_converted >= 0.15 * w.past_clicks * t.converted / greatest(t.clicks, 1)
        THEN
            DELETE FROM clicksieve._watches AS o
            WHERE o.advertiser_id = t.advertiser_id AND o.timeline = t.timeline AND o.key = w.key;
            CONTINUE;
        END IF;

        w.pools := clicksieve._add_to_pools(
            w.pools, elapsed, fresh.clicks, clicksieve._seconds(fresh.first_at, t.as_of));
        w.ordinary := w.ordinary + fresh.ordinary;
        w.quiet := w.quiet + fresh.quiet;
        w.engaged := w.engaged + fresh.engaged;
        w.bounces := w.bounces + fresh.bounces;
        w.robots := w.robots + fresh.robots;
        w.cosines := w.cosines + fresh.cosines;
        w.sines := w.sines + fresh.sines;
        w.with_local_time := w.with_local_time + fresh.with_local_time;
        w.night := w.night + fresh.night;
        w.neighbourhood := coalesce(w.neighbourhood, fresh.neighbourhood);
        w.addresses := w.addresses | coalesce(fresh.addresses, 0);
        w.devices := w.devices | coalesce(fresh.devices, 0);
        FOR n IN 1..coalesce(cardinality(fresh.converted), 0) LOOP
            IF fresh.converted[n] >= w.since THEN
                w.converted := w.converted + 1;
            ELSE
                w.past_converted := w.past_converted + 1;
            END IF;
        END LOOP;
        w.seen_at := t.as_of;
        w.exposure := clicksieve._exposure(t, w.key);
        IF w.pools[6] >= 20 THEN
            w.flood := greatest(w.flood, clicksieve._flood_evidence(w, t,
                CASE WHEN fresh.clicks >= 50 AND elapsed > 0 THEN ARRAY[60 * fresh.clicks / elapsed,
                    60 * (SELECT sum(s.clicks) FROM unnest(taken) AS s) / elapsed] END));
        END IF;
        IF w.clicks >= 8 OR w.past_clicks >= 50 THEN
            w := clicksieve._weigh_watch(w, t);
        END IF;
        PERFORM clicksieve._store_watch(w);
        until := greatest(until, w.suspect_until);
    END LOOP;
    RETURN until;
END;
$$;
