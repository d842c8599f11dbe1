-- Moves a timeline on to `as_of`, in what depends on the hour of the day.
--   hours, days    clicks by hour of the day, and the days that they stem from, fading over 7 days
--   usual_traffic  the clicks that those hours would have brought so far
--   exposure       the real clicks so far, up to an `allowance` of half as many again, so that a flood does
--                  not raise what is expected of a publisher
--   quiet_hours    a bit for each hour that has, with its neighbours, under 50% of an average hour's clicks;
--                  it stays quiet up to 70%
--   rhythm         how unevenly the clicks lie on the clock face: 0 around the clock, about 0.3 for people
CREATE OR REPLACE FUNCTION clicksieve._advance_hours(
    t clicksieve._timelines, as_of timestamptz, clicks float8
)
RETURNS clicksieve._timelines
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
AS $$
DECLARE
    elapsed float8 := clicksieve._seconds(t.as_of, as_of);
    age float8 := clicksieve._seconds(t.began, t.as_of);
    hour int := clicksieve._hour_of(as_of);
    hours real[] := t.hours;
    were_quiet int := t.quiet_hours;
    hourly float8;
    allowed float8;
    fade float8;
    total float8 := 0;
    cosines float8 := 0;
    sines float8 := 0;
BEGIN
    -- The clicks that an hour like this one may have. The first day has no such hour to go by.
    hourly := CASE
        WHEN age >= 86400 THEN 1.5 * greatest(hours[hour + 1],
            (hours[(hour + 23) % 24 + 1] + hours[(hour + 1) % 24 + 1]) / 2, 0.5) / greatest(t.days, 1)
        WHEN age >= 600 THEN 20 * t.exposure * 3600 / age
    END;
    allowed := coalesce(least(t.allowance + hourly * elapsed / 3600, 8 + hourly / 2), clicks);
    t.exposure := t.exposure + least(clicks, allowed);
    t.quiet_exposure := t.quiet_exposure + ((t.quiet_hours >> hour) & 1) * least(clicks, allowed);
    t.usual_traffic := t.usual_traffic
        + CASE WHEN age >= 86400 THEN hourly / 1.5 * least(elapsed / 3600, 1) ELSE clicks END;
    t.allowance := greatest(allowed - clicks, 0);
    -- The hours learn a little more than was allowed, so that they follow an advertiser who grows. A quiet
    -- hour learns less, or an attack's first minutes would make it a usual one.
    hours[hour + 1] := hours[hour + 1] + least(clicks, CASE WHEN (t.quiet_hours >> hour) & 1 = 1
        THEN least(allowed / 3 + hourly * elapsed / 1800, 3 * allowed) ELSE 3 * allowed END);
    t.days := t.days + least(elapsed, 86400) / 86400;

    IF hour <> clicksieve._hour_of(t.as_of) OR elapsed >= 3600 THEN
        fade := clicksieve._fade(least(3600 * greatest(round(elapsed / 3600), 1), 86400), 7 * 86400);
        t.days := t.days * fade;
        FOR h IN 1..24 LOOP
            hours[h] := clicksieve._faded(hours[h], fade);
            total := total + hours[h];
            cosines := cosines + hours[h] * cos(h * pi() / 12);
            sines := sines + hours[h] * sin(h * pi() / 12);
        END LOOP;
        t.rhythm := CASE WHEN age >= 86400 AND total >= 100
            THEN sqrt(cosines ^ 2 + sines ^ 2) / total ELSE 0 END;
        t.quiet_hours := 0;
        t.quiet_share := 0;
        FOR h IN 0..CASE WHEN age >= 72000 AND total >= 60 THEN 23 ELSE -1 END LOOP
            IF hours[(h + 23) % 24 + 1] + 2 * hours[h + 1] + hours[(h + 1) % 24 + 1]
                    < 4 * (0.5 + 0.2 * ((were_quiet >> h) & 1)) * total / 24
                AND (age >= 86400 OR (h - clicksieve._hour_of(t.began) + 24) % 24 < age / 3600 - 1)
            THEN
                t.quiet_hours := t.quiet_hours | (1 << h);
                t.quiet_share := t.quiet_share + hours[h + 1] / total;
            END IF;
        END LOOP;
    END IF;
    t.hours := hours;
    RETURN t;
END;
$$;
