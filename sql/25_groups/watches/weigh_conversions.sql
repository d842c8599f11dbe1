-- What a watched group's conversions say, as logs of odds: of its surge, against the advertiser's rate and
-- its own past; and of the group as a whole, against the rest. `expected` and `all_expected` are the
-- conversions that people would have brought by now. All are null where there is nothing to compare with.
CREATE OR REPLACE FUNCTION clicksieve._weigh_conversions(
    w clicksieve._watches, t clicksieve._timelines, spread float8,
    OUT of_surge float8, OUT expected float8, OUT of_all float8, OUT all_expected float8
)
RETURNS record
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
AS $$
DECLARE
    matured float8 := clicksieve._matured(w.clicks, w.pools, t.delays);
    others float8 := clicksieve._matured(t.clicks, t.pools, t.delays);
    converted float8 := t.converted - w.converted;
BEGIN
    matured := matured * (1 + w.early_clicks / greatest(w.clicks, 1));
    others := greatest(others - matured * w.ordinary / greatest(w.clicks, 1), others / 10);
    IF converted < 1 OR others < 20 THEN
        RETURN;
    END IF;
    expected := matured * converted / others
        * least((w.past_converted + spread) / (w.past_clicks * converted / others + spread), 1.2);
    of_surge := clicksieve._shortfall_evidence(w.converted, expected,
        least(sqrt(w.likely) * w.expected / greatest(w.clicks, 1) + 0.03, 1), 1 / (1 / spread + 1 / converted));

    converted := converted - w.past_converted;
    others := others - w.past_clicks;
    IF converted >= 3 AND others >= 50 THEN
        all_expected := (matured + 0.8 * w.past_clicks) * converted / others;
        of_all := clicksieve._shortfall_evidence(
            w.converted + w.past_converted, all_expected, 0.03, 1 / (1 / spread + 1 / converted));
    END IF;
END;
$$;
