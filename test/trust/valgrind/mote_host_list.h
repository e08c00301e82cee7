/* Adds the functions of marks.js to the simulator's table. */
#include_next "mote_host_list.h"
MOTE_EACH_FUNCTION(marks_conceal)
MOTE_EACH_FUNCTION(marks_errors)
MOTE_EACH_FUNCTION(marks_is_secret)
MOTE_EACH_FUNCTION(marks_reveal_integers)
MOTE_EACH_FUNCTION(marks_use_tier)
