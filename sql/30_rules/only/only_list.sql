-- One list of a rule's `only`, with each value spelled as a click stores it. An id may come as a number.
CREATE OR REPLACE FUNCTION clicksieve._only_list(name text, key text, items jsonb)
RETURNS text[]
LANGUAGE plpgsql
AS $$
DECLARE
    hint CONSTANT text := format('Give a list of 1 to 1,000 %s.', CASE key
        WHEN 'country' THEN 'two-letter ISO codes, such as US for the United States or VN for Vietnam'
        WHEN 'device_type' THEN 'device types, such as ["mobile", "tablet"]'
        ELSE 'ids of up to 256 bytes, such as ["a1", "b2"]'
    END);
    item jsonb;
    value text;
    spelled text[] := '{}';
BEGIN
    IF items @@ 'strict $.type() == "array" && $.size() >= 1 && $.size() <= 1000' IS NOT TRUE THEN
        PERFORM clicksieve._invalid_rule(name, format('has %s for its %s', left(items::text, 80), key), hint);
    END IF;
    FOR item, value IN SELECT i.value, i.value #>> '{}' FROM jsonb_array_elements(items) AS i LOOP
        value := CASE key
            WHEN 'country' THEN clicksieve._country_code(value)
            WHEN 'device_type' THEN lower(left(btrim(value), 32))
            ELSE value
        END;
        IF jsonb_typeof(item) <> 'string' AND item::text !~ '^\d+$'
            OR coalesce(octet_length(value), 0) NOT BETWEEN 1 AND 256
        THEN
            PERFORM clicksieve._invalid_rule(name, format('has %s as a %s', left(item::text, 80), key), hint);
        END IF;
        spelled := spelled || value;
    END LOOP;
    RETURN ARRAY(SELECT DISTINCT s COLLATE "C" FROM unnest(spelled) AS s ORDER BY 1);
END;
$$;
