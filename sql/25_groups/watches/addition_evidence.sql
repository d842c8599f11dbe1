-- Evidence from a browser whose clicks come on top of the advertiser's usual. A new version only takes the
-- place of an old one.
CREATE OR REPLACE FUNCTION clicksieve._addition_evidence(w clicksieve._watches, t clicksieve._timelines)
RETURNS float8
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $$
SELECT CASE
    WHEN w.key & 15 IN (6, 10) AND w.clicks >= 30
        AND t.all_traffic - w.first_all_traffic - (t.usual_traffic - w.first_usual_traffic)
            BETWEEN 0.5 * w.clicks AND 2.0 * w.clicks
        THEN least(14 * (w.clicks - w.expected) / (t.usual_traffic - w.first_usual_traffic + 20), 5.5)
    ELSE 0
END;
$$;
