#include "base/team.h"

#include <stdbool.h>

/* In seconds: a round outlasts several time slices of the scheduler. It also holds whole steps. */
static const double round_length = 0.05;
enum { STAGES = 3 };

/* More threads must take under this share of the time. Fewer win unless they lose by as much: where
 * all numbers but a small one crawl, that leads down to it. */
static const double winning_share = 0.9;

/* Rounds between trials double up to this, so that trials cost an idle machine about 1%. */
enum { FIRST_WAIT = 2, LONGEST_WAIT = 48 };

team team_of(int most)
{
    return (team){.most = most, .size = most, .kept = most, .stages = -1, .wait = FIRST_WAIT};
}

static void end_round(team *self, double pace)
{
    if (self->size != self->kept) {
        const bool won = self->size > self->kept ? pace < winning_share * self->kept_pace
                                                 : winning_share * pace < self->kept_pace;
        self->size = self->kept = won ? self->size : self->kept;
        self->wait = won                             ? FIRST_WAIT
                     : 2 * self->wait < LONGEST_WAIT ? 2 * self->wait
                                                     : LONGEST_WAIT;
        self->trials += !won; /* a direction that has won is tried again */
        self->rounds = 0;
    } else if (++self->rounds >= self->wait) {
        const bool fewer = self->size == self->most || (self->size > 1 && self->trials % 2 == 0);
        const int more = 2 * self->size < self->most ? 2 * self->size : self->most;
        self->kept_pace = pace;
        self->size = fewer ? self->size / 2 : more;
    }
}

int team_next(team *self, double now)
{
    if (self->most == 1)
        return 1;
    if (++self->stages && self->stages % STAGES == 0 && now - self->started >= round_length) {
        end_round(self, (now - self->started) / self->stages);
        self->stages = 0;
    }
    if (!self->stages)
        self->started = now;
    return self->size;
}
