-- A device's repeats, where they are one visitor's own doing: not behind a shared address or in a pool of
-- them, and not counted already as part of an attack. Not converting says something only where conversions
-- are recorded. `subnet_clicks` are those of the last day.
CREATE OR REPLACE FUNCTION clicksieve._repeat_signals(signals smallint[], subnet_clicks int)
RETURNS smallint[]
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
AS $$
BEGIN
    IF signals[clicksieve._slot('ip_fingerprints_24h')] >= 4 OR signals[clicksieve._slot('relay')] = 1
        OR subnet_clicks >= greatest(4 * signals[clicksieve._slot('device_clicks_24h')], 20)
        OR signals[clicksieve._slot('range_attack_pct')] > 72
        OR signals[clicksieve._slot('device_attack_pct')] > 72
        OR signals[clicksieve._slot('placement_attack_pct')] >= 85
    THEN
        RETURN signals;
    END IF;
    signals[clicksieve._slot('lone_clicks_24h')] :=
        least(signals[clicksieve._slot('device_clicks_24h')], signals[clicksieve._slot('ip_clicks_24h')]);
    IF signals[clicksieve._slot('records_conversions')] = 1 THEN
        signals[clicksieve._slot('fruitless_clicks')] :=
            signals[clicksieve._slot('visitor_unconverted_clicks')];
    END IF;
    RETURN signals;
END;
$$;
