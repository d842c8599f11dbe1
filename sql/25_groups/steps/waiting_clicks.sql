-- The clicks that no step has counted: exact up to the timeline's pace. Those after the next step is due
-- are live clicks beside a rebuild.
CREATE OR REPLACE FUNCTION clicksieve._waiting_clicks(
    t clicksieve._timelines, stretch clicksieve._sightings[]
)
RETURNS int
LANGUAGE plpgsql
AS $$
BEGIN
    RETURN (SELECT coalesce(sum(s.clicks), 0) FROM unnest(stretch) AS s) + (
        SELECT count(*) FROM (
            SELECT FROM clicksieve._sightings AS s
            WHERE s.advertiser_id = t.advertiser_id AND s.timeline = t.timeline AND s.at >= t.waiting_from
                AND s.at <= t.due_at AND s.clicks > 0
            LIMIT t.pace
        ) AS queued);
END;
$$;
