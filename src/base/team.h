/* How many threads share a stage.
 *
 * They meet several times in each, so on a busy machine all of them wait for the one that is not
 * running, and fewer are faster. The result does not depend on their number. So the stages are
 * timed, now and then half as many or twice as many are tried, and the faster number stays. */
#ifndef SILW_BASE_TEAM_H
#define SILW_BASE_TEAM_H

typedef struct {
    int most;
    int size, kept;   /* now, and before a trial: equal outside one */
    double kept_pace; /* seconds a stage, in the last round before a trial */
    double started;   /* this round */
    int stages;       /* in this round */
    int rounds, wait; /* since the last trial, and until the next */
    int trials;
} team;

team team_of(int most);

/* Counts a stage that starts at the time `now`, in seconds. Returns the threads for it. */
int team_next(team *self, double now);

#endif
