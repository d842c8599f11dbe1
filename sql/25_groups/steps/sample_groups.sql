-- Counts a sample of a step's clicks, and all its conversions, for each of their groups, and puts those that
-- stand out under watch. `alarm` is a cumulative sum that grows while a group sends over twice its usual
-- share. Its clicks are `rising` meanwhile, and join its `usual` once the alarm has died down. `before` is
-- the advertiser's clicks before the rise. A group also stands out if it has long had too few conversions.
CREATE OR REPLACE FUNCTION clicksieve._sample_groups(
    earlier clicksieve._timelines, t clicksieve._timelines, taken clicksieve._sightings[]
)
RETURNS void
LANGUAGE plpgsql
AS $$
DECLARE
    stride CONSTANT int := clicksieve._stride(t);
    -- The sample may have missed a group: every one is given this many clicks.
    missed CONSTANT float8 := greatest(stride, 4);
    rate CONSTANT float8 := CASE WHEN t.converting THEN t.converted / greatest(t.clicks, 1) ELSE 0 END;
    first_at CONSTANT timestamptz :=
        coalesce((SELECT min(s.ts) FROM unnest(taken) AS s WHERE s.is_click), t.as_of);
BEGIN
    WITH sample AS (
        SELECT k.key, sum(k.clicks)::float8 AS clicks, sum(k.converted)::float8 AS converted
        FROM (
            SELECT unnest(s.keys) AS key, s.clicks, clicksieve._has(s.facts, 'converted') AS converted
            FROM unnest(taken) AS s
            WHERE s.clicks > 0 AND (s.draw >> 4) % stride = 0 OR clicksieve._has(s.facts, 'converted') = 1
        ) AS k
        GROUP BY k.key
    ), known AS (
        SELECT s.key, s.clicks, s.converted AS fresh_converted, g.rising_since, g.rising_converted,
            coalesce(g.alarm, 0) AS alarm, coalesce(g.rising, 0) AS rising,
            clicksieve._exposure(earlier, s.key) AS exposed,
            clicksieve._exposure(t, s.key) AS exposure,
            coalesce(g.exposure, 0) AS last_exposure,
            CASE WHEN g.alarm > 0 THEN clicksieve._faded(g.before, g.fade) ELSE earlier.clicks END AS before,
            coalesce(clicksieve._faded(g.usual, g.fade), 0) AS usual,
            coalesce(clicksieve._faded(g.converted, g.fade), 0) + s.converted AS converted
        FROM sample AS s
        LEFT JOIN LATERAL (
            SELECT o.*, clicksieve._fade(clicksieve._seconds(o.seen_at, t.as_of), 14 * 86400) AS fade
            FROM clicksieve._groups AS o
            WHERE o.advertiser_id = t.advertiser_id AND o.timeline = t.timeline AND o.key = s.key
            OFFSET 0
        ) AS g ON true
        OFFSET 0
    ), carried AS (
        SELECT u.*, greatest(u.alarm - 2 * greatest(u.share, clicksieve._least_share()) / stride
            * (u.exposed - u.last_exposure), 0) AS carried
        FROM (
            -- Even on an advertiser's first day, a narrow range is not expected to have much of its traffic.
            -- Data centres are always expected to have a little.
            SELECT k.*, CASE WHEN k.key = clicksieve._hosting_key() THEN 0.02 ELSE least(
                (k.usual + missed) / (k.before + CASE WHEN k.key & 15 <= 3 THEN 300 ELSE stride END), 1)
            END AS share
            FROM known AS k
            OFFSET 0
        ) AS u
        OFFSET 0
    ), tested AS MATERIALIZED (
        SELECT c.key, c.clicks, c.converted, c.fresh_converted, c.share, c.exposed, c.exposure,
            CASE WHEN c.carried > 0 THEN c.rising_since ELSE first_at END AS rising_since,
            CASE WHEN c.carried > 0 THEN c.before ELSE earlier.clicks END AS before,
            CASE WHEN c.carried > 0 THEN c.usual ELSE c.usual + c.rising END AS usual,
            CASE WHEN c.carried > 0 THEN c.rising ELSE 0 END + c.clicks * stride AS rising,
            CASE WHEN c.carried > 0 THEN c.rising_converted ELSE 0 END + c.fresh_converted
                AS rising_converted,
            least(greatest(c.carried + 1.1 * c.clicks
                - 2 * greatest(c.share, clicksieve._least_share()) / stride * (c.exposure - c.exposed), 0), 8)
                AS alarm
        FROM carried AS c
    ), stored AS (
        INSERT INTO clicksieve._groups AS g (advertiser_id, timeline, key, seen_at, rising_since, exposure,
            usual, rising, before, converted, rising_converted, alarm)
        SELECT t.advertiser_id, t.timeline, x.key, t.as_of, x.rising_since, x.exposure,
            CASE WHEN x.alarm = 0 THEN x.usual + x.rising ELSE x.usual END,
            CASE WHEN x.alarm = 0 THEN 0 ELSE x.rising END, x.before, x.converted, x.rising_converted, x.alarm
        FROM tested AS x
        ON CONFLICT (advertiser_id, timeline, key) DO UPDATE SET
            seen_at = excluded.seen_at, rising_since = excluded.rising_since, exposure = excluded.exposure,
            usual = excluded.usual, rising = excluded.rising, before = excluded.before,
            converted = excluded.converted, rising_converted = excluded.rising_converted,
            alarm = excluded.alarm
    )
    INSERT INTO clicksieve._watches (advertiser_id, timeline, key, since, counted_from, seen_at, exposure,
        first_exposure, first_quiet_exposure, first_all_traffic, first_usual_traffic, share, likely, before,
        past_clicks, past_converted, early_clicks, converted, excused)
    SELECT t.advertiser_id, t.timeline, x.key, x.rising_since, first_at, earlier.as_of, x.exposed,
        earlier.exposure, earlier.quiet_exposure, earlier.all_traffic, earlier.usual_traffic, x.share,
        least((x.usual + missed / 4) / x.share / (x.before + CASE
            WHEN x.key & 15 NOT IN (1, 2, 3, 6) THEN stride WHEN x.usual > 0 THEN 300 ELSE 1500 END), 1),
        x.before, x.usual, greatest(x.converted - x.rising_converted, 0),
        -- The sample chose this group for its luck too.
        0.6 * greatest(x.rising - x.clicks * stride, 0),
        x.rising_converted - x.fresh_converted, clicksieve._is_excused(t.advertiser_id, x.key)
    FROM tested AS x
    WHERE (x.alarm >= 3 AND x.alarm >= (clicksieve._group_kinds())[x.key & 15].alarm
            OR x.usual * rate >= 4 AND x.converted < 0.15 * x.usual * rate)
        AND NOT EXISTS (
            SELECT FROM clicksieve._watches AS w
            WHERE w.advertiser_id = t.advertiser_id AND w.timeline = t.timeline AND w.key = x.key
            OFFSET 0);
END;
$$;
