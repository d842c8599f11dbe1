-- On Citus this has to wait until the workers have their functions.
SELECT clicksieve._note_groups_due()
WHERE NOT clicksieve._is_distributed();
