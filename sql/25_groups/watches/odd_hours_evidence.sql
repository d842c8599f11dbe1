-- A group keeps odd hours if it clicks while the advertiser is quiet or its own visitors sleep, if it clicks
-- in the same few hours each day, or if it never sleeps at all.
CREATE OR REPLACE FUNCTION clicksieve._odd_hours_evidence(
    w clicksieve._watches, t clicksieve._timelines, kind clicksieve._group_kind
)
RETURNS float8
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
AS $$
DECLARE
    exposure CONSTANT float8 := t.exposure - w.first_exposure;
    at_night CONSTANT float8 := (t.quiet_exposure - w.first_quiet_exposure) / greatest(exposure, 1);
    -- A browser that comes out at night has its first clicks at night, but no more than people click then.
    followed CONSTANT float8 := CASE WHEN w.key & 15 > 5 AND w.clicks < 0.7 * exposure THEN at_night END;
    usual_rhythm CONSTANT float8 := least(1.1 * t.rhythm, 0.3);
    evidence float8 := clicksieve._excess_evidence(w.quiet, w.clicks, greatest(t.quiet_share, followed), 3);
    since float8;
    until float8;
    unevenness float8;
BEGIN
    -- Where its visitors' own clocks are known, they decide: it may be day for them.
    IF w.with_local_time >= 0.4 * w.clicks THEN
        evidence := CASE WHEN w.night < 0.08 * w.with_local_time THEN 0
            ELSE greatest(evidence, clicksieve._excess_evidence(w.night, w.with_local_time,
                greatest((t.night + 1) / (t.with_local_time + 20), followed), 3)) END;
    END IF;
    evidence := least(evidence, kind.odd_hours);

    IF t.as_of - w.counted_from < interval '18 hours' OR w.clicks < 20 THEN
        -- A crowd too may begin at night, but it trickles until morning.
        RETURN CASE WHEN w.key & 15 <= 5 THEN least(evidence, 2.2 * ln(1 + w.pools[4] / 3)) ELSE evidence END;
    END IF;
    -- People's few clicks in a range may fall anywhere. An office too keeps its hours, by day, and so do
    -- a campaign with a schedule and a publisher with a daily message.
    IF sqrt(w.cosines ^ 2 + w.sines ^ 2)
            > 0.92 * greatest(w.clicks - 2 * w.likely * w.expected, 0.9 * w.clicks)
        AND w.pools[5] BETWEEN 4 AND 0.7 * w.clicks
        AND (evidence > 0 OR w.key & 15 IN (6, 7, 10)
            OR w.key & 15 <= 5 AND clicksieve._is_fresh_pool(w.addresses, w.clicks))
    THEN
        RETURN least(evidence + 4, kind.odd_hours + 2);
    ELSIF w.key & 15 <= 5 AND w.quiet >= 0.7 * w.clicks AND evidence >= kind.odd_hours THEN
        RETURN evidence + 2;
    ELSIF w.quiet < 0.55 * w.clicks * bit_count(t.quiet_hours::bit(24)) / 24 THEN
        -- It sleeps, though two peaks a day, or a browser that spreads, may balance on the clock face.
        RETURN evidence;
    END IF;

    -- How far its clicks lie on the clock face from where an even flow over the same period would.
    since := clicksieve._clock_angle(w.counted_from);
    until := clicksieve._clock_angle(t.as_of);
    unevenness := sqrt((w.cosines / w.clicks - (sin(until) - sin(since)) / (until - since)) ^ 2
        + (w.sines / w.clicks + (cos(until) - cos(since)) / (until - since)) ^ 2);
    RETURN greatest(evidence,
        least(w.clicks * usual_rhythm * (usual_rhythm - 2 * unevenness) + evidence / 2, kind.sleepless));
END;
$$;
