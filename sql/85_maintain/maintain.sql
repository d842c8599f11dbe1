-- A procedure that commits can have neither SET nor SECURITY DEFINER.
CREATE OR REPLACE PROCEDURE clicksieve.maintain()
LANGUAGE plpgsql
AS $$
DECLARE
    complete boolean;
    advertiser text;
    expired date;
BEGIN
    COMMIT;
    SET TRANSACTION ISOLATION LEVEL READ COMMITTED;

    complete := clicksieve._maintenance_step('the partitions', 'SELECT clicksieve._keep_partitions()');
    COMMIT AND CHAIN;

    FOREACH advertiser IN ARRAY ARRAY(SELECT clicksieve._stored_advertisers()) LOOP
        PERFORM clicksieve._maintenance_step('a roll-up', 'SELECT clicksieve._roll_up($1)', advertiser);
        COMMIT AND CHAIN;
        PERFORM clicksieve._maintenance_step('the groups', 'SELECT clicksieve._start_groups($1)', advertiser);
        COMMIT AND CHAIN;
        PERFORM clicksieve._maintenance_step(
            'the incidents', 'SELECT clicksieve._refresh_incidents($1)', advertiser);
        COMMIT AND CHAIN;
    END LOOP;

    FOREACH expired IN ARRAY clicksieve._expired_months() LOOP
        complete := clicksieve._maintenance_step(
            'an expired month', 'SELECT clicksieve._expire_month($1::date)', expired::text) AND complete;
        COMMIT AND CHAIN;
    END LOOP;
    CALL clicksieve._sweep();
    COMMIT AND CHAIN;

    PERFORM clicksieve._maintenance_step(
        'address reputation', 'SELECT clicksieve._refresh_address_reputation()');
    COMMIT AND CHAIN;
    PERFORM clicksieve._maintenance_step('the caches', 'SELECT clicksieve._prune_caches()');
    COMMIT AND CHAIN;
    PERFORM clicksieve._maintenance_step('old arrivals', 'SELECT clicksieve._prune_arrivals()');
    COMMIT AND CHAIN;

    FOREACH advertiser IN ARRAY ARRAY(SELECT clicksieve._stored_advertisers()) LOOP
        PERFORM clicksieve._maintenance_step('alerts', 'SELECT clicksieve._watch_advertiser($1)', advertiser);
        COMMIT AND CHAIN;
    END LOOP;

    IF complete THEN
        UPDATE clicksieve._maintenance SET finished_at = now();
        PERFORM clicksieve._note_outcome(NULL, 'Maintenance', NULL);
    ELSE
        -- Runs that overlap give way to each other, so a short spell of this is no failure.
        PERFORM clicksieve._note_outcome(NULL, 'Maintenance', 'Long transactions hold locks that it needs.')
        FROM clicksieve._maintenance AS m
        WHERE coalesce(m.finished_at, m.installed_at) < now() - interval '1 hour';
    END IF;
    COMMIT AND CHAIN;
    PERFORM clicksieve._maintenance_step('alerts', 'SELECT clicksieve._raise_alerts()');
END;
$$;

COMMENT ON PROCEDURE clicksieve.maintain IS
'Makes the coming months'' partitions, moves strays out of the default partition, rolls up statistics,
updates incidents, applies retention and raises alerts. It commits between steps, so call it outside
a transaction. Safe beside scoring.';
