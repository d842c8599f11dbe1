-- Forgets what no longer matters, so that the state follows the active groups and not the history. A watch
-- that has found nothing in two days ends, and its group's new level becomes its usual. One that still lacks
-- conversions, or is suspect, may go on for three weeks. So may a range, until its conversions clear it: an
-- attack would otherwise become its own usual. Not so a gateway, with all kinds of device on the same few
-- addresses: its everyday clicks would stay a surge, and one odd night would make them all suspect.
CREATE OR REPLACE FUNCTION clicksieve._sweep_groups(t clicksieve._timelines)
RETURNS clicksieve._timelines
LANGUAGE plpgsql
AS $$
DECLARE
    fade CONSTANT float8 := clicksieve._fade(clicksieve._seconds(t.swept_at, t.as_of), 14 * 86400);
    stride CONSTANT int := greatest(clicksieve._stride(t), 4);
BEGIN
    t.suspects_until := greatest(t.suspects_until, clicksieve._weigh_idle_watches(t));
    WITH ended AS (
        DELETE FROM clicksieve._watches AS w
        WHERE w.advertiser_id = t.advertiser_id AND w.timeline = t.timeline
            AND coalesce(w.suspect_until < t.as_of, true)
            AND (t.as_of - w.counted_from > interval '504 hours'
                OR w.clicks < 1.5 * greatest(w.share, clicksieve._least_share())
                    * (w.expected / w.share + clicksieve._exposure(t, w.key) - w.exposure)
                    AND NOT w.barren AND NOT w.certain
                OR (t.as_of - w.counted_from > interval '48 hours' OR w.clicks > 20000)
                    AND NOT w.certain AND NOT w.barren
                    AND CASE
                        WHEN w.key & 15 <= 4 AND (bit_count(w.devices::bit(64)) < 20
                            OR clicksieve._is_fresh_pool(w.addresses, w.clicks))
                            THEN w.conversion_evidence < -3
                        ELSE w.conversion_evidence < 0 OR NOT t.converting AND w.margin <= -2 END)
        RETURNING w.key, w.certain, w.clicks / greatest(
            w.expected / w.share + clicksieve._exposure(t, w.key) - w.exposure, w.clicks, 1) AS share
    )
    UPDATE clicksieve._groups AS g
    SET usual = greatest(g.usual + g.rising, 0.7 * e.share * t.clicks), rising = 0, alarm = 0,
        converted = g.converted
            * greatest(1, 0.7 * e.share * t.clicks / greatest(g.usual + g.rising, 1))
    FROM ended AS e
    WHERE g.advertiser_id = t.advertiser_id AND g.timeline = t.timeline AND g.key = e.key AND NOT e.certain;

    DELETE FROM clicksieve._groups AS g
    WHERE g.advertiser_id = t.advertiser_id AND g.timeline = t.timeline
        AND clicksieve._faded(g.usual + g.rising,
                clicksieve._fade(clicksieve._seconds(g.seen_at, t.as_of), 14 * 86400))
            < greatest(clicksieve._least_share() * t.clicks, 1.2 * stride)
        AND (g.alarm * stride
                <= 2 * clicksieve._least_share() * (clicksieve._exposure(t, g.key) - g.exposure)
            OR t.as_of - g.seen_at > interval '96 hours');
    DELETE FROM clicksieve._publishers AS p
    WHERE p.advertiser_id = t.advertiser_id AND p.timeline = t.timeline
        AND t.as_of - p.seen_at > interval '168 hours';
    -- Those that committed too late for their step.
    UPDATE clicksieve._sightings AS s SET at = t.as_of
    WHERE s.advertiser_id = t.advertiser_id AND s.timeline = t.timeline AND s.at < t.waiting_from;

    t.devices := ARRAY(SELECT clicksieve._faded(d, fade) FROM unnest(t.devices) AS d);
    t.delays := ARRAY(SELECT clicksieve._faded(d, fade) FROM unnest(t.delays) AS d);
    t.swept_at := t.as_of;
    t.swept_traffic := t.traffic;
    RETURN t;
END;
$$;
