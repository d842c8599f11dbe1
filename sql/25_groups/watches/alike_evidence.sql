-- Evidence from many addresses that share a few kinds of device, which are a small part of the advertiser's.
-- A carrier's phones are a large part, and an office's computers have one address. For one address it is a
-- closed set of devices that click again and again: in a crowd, new kinds keep turning up.
CREATE OR REPLACE FUNCTION clicksieve._alike_evidence(w clicksieve._watches, t clicksieve._timelines)
RETURNS float8
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
AS $$
DECLARE
    kinds CONSTANT int := bit_count(w.devices::bit(64));
    addresses CONSTANT float8 := clicksieve._distinct_count(w.addresses);
    surprise float8;
BEGIN
    IF w.key & 15 = 1 THEN
        RETURN CASE WHEN kinds BETWEEN 1 AND 32 AND clicksieve._far_beyond_usual(w)
            THEN greatest(0, 5 * ln(w.clicks / (15 + 3 * kinds ^ 1.5))) ELSE 0 END;
    END IF;
    IF kinds NOT BETWEEN 1 AND 6 OR addresses < 8 * kinds OR t.clicks < 100 THEN
        RETURN 0;
    END IF;
    surprise := -ln(least(greatest(clicksieve._share_of(t.devices, w.devices), 0.01), 1));
    RETURN greatest(0, least(addresses * surprise / 3 - kinds, 2 * surprise + 2.5 / kinds - 1));
END;
$$;
