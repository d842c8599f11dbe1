-- Evidence from a group's speed, over any of its pools up to 13 hours, or in this step: `in_step` has its
-- clicks a minute, and the advertiser's. The longer the span, the lower the speed that people keep up. Speed
-- also has to be far beyond the rest of the traffic over that span, or for a broad group, the usual traffic.
CREATE OR REPLACE FUNCTION clicksieve._flood_evidence(
    w clicksieve._watches, t clicksieve._timelines, in_step float8[]
)
RETURNS float8
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
AS $$
DECLARE
    kind CONSTANT int := w.key & 15;
    flood CONSTANT float8 := (clicksieve._group_kinds())[kind].flood;
    age CONSTANT float8 := greatest(clicksieve._seconds(t.began, t.as_of), 1) / 60;
    usual CONSTANT float8 := CASE WHEN kind > 7 AND age >= 10
        THEN greatest(t.pools[7] - t.pools[3], 1) / least(age, 3072) END;
    allowed CONSTANT float8 := (ARRAY[0.15, 0.3, 0.3, 1, 1, 1, 1, 20])[least(kind, 8)];
    minutes float8 := 0.75;
    excess float8 := in_step[1] / greatest(flood, allowed * coalesce(usual, in_step[2] - in_step[1]));
BEGIN
    FOR n IN 1..6 LOOP
        IF w.pools[n] >= 20 THEN
            excess := greatest(excess, w.pools[n] / minutes / greatest(
                flood * least(3 / minutes, 1) ^ 0.25,
                allowed * coalesce(usual, (t.pools[n] - w.pools[n]) / least(age, minutes))));
        END IF;
        minutes := 4 * minutes;
    END LOOP;
    RETURN least(4 * ln(greatest(excess, 1)), 8);
END;
$$;
