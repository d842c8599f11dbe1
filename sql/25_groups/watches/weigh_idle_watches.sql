-- Weighs again the surges that have gone silent: their conversions fall due all the same.
CREATE OR REPLACE FUNCTION clicksieve._weigh_idle_watches(t clicksieve._timelines)
RETURNS timestamptz
LANGUAGE plpgsql
AS $$
DECLARE
    silence clicksieve._sightings := ROW(
        t.as_of, t.as_of, 1, NULL, 0, NULL, t.timeline, 0, 0, NULL, NULL, false, false, t.advertiser_id,
        NULL, NULL, '{}');
BEGIN
    silence.keys := ARRAY(
        SELECT w.key FROM clicksieve._watches AS w
        WHERE w.advertiser_id = t.advertiser_id AND w.timeline = t.timeline AND t.converting AND w.surged
            AND NOT w.certain AND w.pools[6] >= 50 AND w.seen_at < t.as_of - interval '1 hour');
    RETURN CASE WHEN silence.keys <> '{}' THEN clicksieve._advance_watches(t, ARRAY[silence]) END;
END;
$$;
