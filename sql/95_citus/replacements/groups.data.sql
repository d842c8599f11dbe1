-- After delegation.data.sql, which gives the workers their functions.
SELECT clicksieve._note_groups_due();
