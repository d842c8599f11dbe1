-- Decides whether a watched group is an attack. A surge is only the occasion: honest crowds surge too. The
-- evidence is a sum of logs of odds, from conversions (for or against), hours, devices, behaviour, speed
-- and company, and has to pass the bar of the group's kind. Without a surge, only a long lack of conversions
-- will do: the group is then `barren`.
-- `attack_pct` is the chance that it is an attack, times the part of its latest clicks that people would not
-- have sent anyway. A `certain` group becomes an incident.
CREATE OR REPLACE FUNCTION clicksieve._weigh_watch(w clicksieve._watches, t clicksieve._timelines)
RETURNS clicksieve._watches
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
AS $$
DECLARE
    kind CONSTANT clicksieve._group_kind := (clicksieve._group_kinds())[w.key & 15];
    surged CONSTANT boolean := w.clicks >= 2 * w.expected
        AND w.clicks * ln(greatest(w.clicks, 1) / (w.expected + 0.5)) - w.clicks + w.expected >= 10;
    nightly CONSTANT boolean := w.quiet >= 0.8 * w.clicks;
    conversions record;
    odd_hours float8 := 0;
    alike float8 := 0;
    bounces float8 := 0;
    robots float8 := 0;
    company float8 := 0;
    margin float8 := '-infinity';
    purity float8 := 0;
BEGIN
    conversions := clicksieve._weigh_conversions(w, t, kind.spread);
    -- While no conversions are coming in, their lack adds nothing. What they showed stands for two days.
    w.conversion_evidence := CASE
        WHEN t.converting THEN coalesce(conversions.of_surge, -3 * w.converted)
        WHEN t.as_of - t.converted_at < interval '48 hours'
            THEN least(w.conversion_evidence, conversions.of_surge)
        ELSE least(w.conversion_evidence, 0)
    END;
    w.surged := surged;
    w.due_conversions := coalesce(conversions.expected, 0);
    IF surged AND w.conversion_evidence > -20 THEN
        odd_hours := clicksieve._odd_hours_evidence(w, t, kind);
        alike := CASE WHEN kind.alike > 0 THEN least(clicksieve._alike_evidence(w, t), kind.alike) ELSE 0 END;
        bounces := least(
            clicksieve._excess_evidence(w.bounces, w.engaged, t.bounces / (t.engaged + 10), 1.5), 4);
        robots := least(clicksieve._excess_evidence(w.robots, w.clicks, t.robots / (t.clicks + 10), 1.5), 6);
        margin := w.conversion_evidence + odd_hours + alike + bounces + robots + w.flood
            + clicksieve._addition_evidence(w, t) - kind.bar
            -- An office's cloud proxy has few addresses.
            + CASE WHEN w.key = clicksieve._hosting_key()
                THEN 2 * ln(1 + least(clicksieve._distinct_count(w.addresses), 50)) ELSE 0 END
            -- A group that seems new may have been there before the advertiser's first click.
            - 1.5 * greatest(1 - w.before * w.share * w.clicks / greatest(w.expected, 1e-6) / 30, 0);
        IF (w.key & 15 <= 6 OR w.key & 15 = 13) AND w.conversion_evidence > -2 AND margin < 3
            AND clicksieve._far_beyond_usual(w)
        THEN
            company := clicksieve._company_evidence(w, t, kind);
            margin := margin + company;
        END IF;
        purity := greatest(1 - sqrt(w.likely) * w.recent_expected / greatest(w.recent, 1), 0);
        -- Its conversions show at least so many people.
        purity := greatest(least(purity, 1 - (w.converted - 1.5) / greatest(conversions.expected, 3)), 0);
    END IF;
    IF t.converting AND conversions.of_all - kind.bar - 4 > greatest(least(margin, 0), -2)
        AND 1 - (w.converted + w.past_converted + 0.3) / conversions.all_expected > greatest(purity, 0.85)
    THEN
        w.barren := true;
        margin := greatest(margin, conversions.of_all - kind.bar - 4);
        purity := 1 - (w.converted + w.past_converted + 0.3) / conversions.all_expected;
        conversions.expected := conversions.all_expected - w.past_converted;
    ELSE
        w.barren := false;
    END IF;

    -- When a wide group has died down, what is left of it is people.
    IF w.key & 15 > 3 AND NOT nightly
        AND w.pools[6] < 0.2 * w.clicks * 46080 / (clicksieve._seconds(w.counted_from, t.as_of) + 46080)
    THEN
        purity := 0;
    END IF;

    w.margin := margin;
    w.attack_pct := 100 * purity / (1 + exp(-least(greatest(2 * margin + 2, -20), 20)));
    w.suspect := w.attack_pct >= 50;
    w.certain := margin >= 1.5 AND (w.certain OR w.attack_pct >= 75 AND w.clicks >= 15);
    IF NOT w.suspect THEN
        w.signals := NULL;
        w.suspect_until := NULL;
        RETURN w;
    END IF;

    -- Until about six of its clicks would have been people's, and only at night if it keeps to the night.
    w.suspect_until := t.as_of + interval '1 second' * CASE WHEN w.barren THEN 604800
        ELSE least(greatest(6 * 86400 * greatest(t.days, 1) / (w.share * t.clicks + 1), 1200), 604800) END;
    w.suspect_hours := CASE WHEN nightly AND (w.expected > 3 OR w.key & 15 > 3) THEN t.quiet_hours ELSE -1 END;
    w.signals := CASE WHEN NOT w.excused THEN ARRAY[
        CASE WHEN kind.family = 1 THEN w.attack_pct END,
        CASE WHEN kind.family = 2 THEN w.attack_pct END,
        CASE WHEN kind.family = 3 THEN w.attack_pct END,
        least(w.clicks, 30000),
        CASE WHEN surged THEN least(w.clicks / greatest(w.likely * w.expected, 1), 1000) END,
        CASE WHEN t.converting AND conversions.expected >= w.converted + 1
            THEN least(conversions.expected - w.converted, 30000) END,
        CASE WHEN odd_hours >= 1 AND greatest(w.quiet, w.night) >= 0.1 * w.clicks
            THEN 100.0 * greatest(w.quiet, w.night) / w.clicks END,
        CASE WHEN alike >= 1 THEN bit_count(w.devices::bit(64)) END,
        CASE WHEN bounces >= 1 THEN least(100.0 * w.bounces / greatest(w.engaged, 1), 100) END,
        CASE WHEN robots >= 1 THEN least(100.0 * w.robots / w.clicks, 100) END]::smallint[] END;
    RETURN w;
END;
$$;
