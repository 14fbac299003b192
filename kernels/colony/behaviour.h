/* The ants' state machine: what an ant does next, given what it senses. It has rules but no
 * arithmetic, so the kernels and the reference both compile this one file. */
#ifndef MW_KERNELS_COLONY_BEHAVIOUR_H
#define MW_KERNELS_COLONY_BEHAVIOUR_H

#include "kernels/colony/args.h"

#ifndef __OPENCL_VERSION__
#include <stdbool.h>
#endif

/* In seconds, chosen to fall between common time steps. An action takes effect at its middle. */
#define MIDDLE_OF_ACT 0.305f
#define END_OF_ACT 0.605f
#define END_OF_HIT 0.155f
#define END_OF_DYING 1.005f
#define END_OF_CORPSE 90.0f /* A corpse that no ant fetches disappears after this long. */

#define WOUNDS_TO_DIE 4
#define PATIENCE 45.0f /* A forager that has found nothing after this many seconds turns home. */

#define NO_TALLY (-1)
#define HATCHES (-2)

static inline bool is_alive(const mw_ant_mind *mind) {
    return mind->act < ACT_DYING;
}

static inline bool is_claiming(const mw_ant_mind *mind) {
    return mind->act == ACT_PICK_UP && mind->cargo == CARGO_NONE && mind->clock >= MIDDLE_OF_ACT;
}

static inline void begin_act(mw_ant_mind *mind, int act) {
    mind->act = act;
    mind->clock = 0.0f;
}

static inline void choose_act(mw_ant_mind *mind, const mw_ant_senses *senses, bool at_foe,
                              bool rests) {
    if (mind->cargo != CARGO_NONE) {
        begin_act(mind, senses->may_drop ? ACT_PUT_DOWN : ACT_WALK);
    } else if (at_foe) {
        begin_act(mind, ACT_ATTACK);
    } else if (senses->offer != CARGO_NONE) {
        begin_act(mind, ACT_PICK_UP);
        mind->wanted = senses->offer;
        mind->cargo_index = senses->cargo_index;
    } else {
        begin_act(mind, rests ? ACT_IDLE : ACT_WALK);
    }
}

static inline int pick_up(mw_ant_mind *mind) {
    mind->cargo = mind->wanted;
    if (mind->cargo == CARGO_LARVA) {
        mind->since = 0.0f;
        return TALLY_TAKEN + mind->cargo_index;
    }
    return mind->cargo == CARGO_SOIL ? TALLY_BITES : NO_TALLY;
}

static inline int put_down(mw_ant_mind *mind) {
    const int cargo = mind->cargo;
    mind->cargo = CARGO_NONE;
    if (cargo == CARGO_LARVA) {
        mind->since = 0.0f;
        return TALLY_DELIVERED;
    }
    return cargo == CARGO_CORPSE ? TALLY_BURIED : NO_TALLY;
}

static inline int take_hits(mw_ant_mind *mind, int hits) {
    mind->wounds += hits;
    if (mind->wounds < WOUNDS_TO_DIE) {
        begin_act(mind, ACT_HIT);
        return NO_TALLY;
    }

    begin_act(mind, ACT_DYING);
    mind->cargo = CARGO_NONE;
    return TALLY_DIED;
}

static inline int continue_act(mw_ant_mind *mind, const mw_ant_senses *senses, bool passes_middle) {
    mind->strikes = mind->act == ACT_ATTACK && passes_middle;
    if (mind->act == ACT_PICK_UP && senses->granted) {
        return pick_up(mind);
    }
    if (mind->act == ACT_PUT_DOWN && passes_middle) {
        return put_down(mind);
    }

    if (mind->clock >= (mind->act == ACT_HIT ? END_OF_HIT : END_OF_ACT)) {
        begin_act(mind, ACT_WALK);
    }
    return NO_TALLY;
}

/* Advances an ant's state by one tick. `is_free` is false while it falls or the user steers it.
 * Returns the tally to add one to, NO_TALLY, or HATCHES if it is to be replaced by a new ant. */
static inline int decide(mw_ant_mind *mind, const mw_ant_senses *senses, float seconds,
                         bool is_free, bool at_foe, bool rests) {
    const bool was_early = mind->clock < MIDDLE_OF_ACT;
    mind->clock += seconds;
    mind->since = senses->at_home && mind->cargo != CARGO_LARVA ? 0.0f : mind->since + seconds;
    mind->strikes = 0;

    if (mind->act == ACT_DEAD) {
        return senses->is_buried || (!senses->carrier && mind->clock >= END_OF_CORPSE) ? HATCHES
                                                                                       : NO_TALLY;
    }
    if (mind->act == ACT_DYING) {
        if (mind->clock >= END_OF_DYING) {
            mind->act = ACT_DEAD;
        }
        return NO_TALLY;
    }

    /* The corpse has already sensed its burial, so a hit cannot interrupt that. */
    const bool passes_middle = was_early && mind->clock >= MIDDLE_OF_ACT;
    if (passes_middle && mind->act == ACT_PUT_DOWN && mind->cargo == CARGO_CORPSE) {
        mind->wounds += senses->hits;
    } else if (senses->hits > 0) {
        return take_hits(mind, senses->hits);
    }
    if (mind->act != ACT_WALK) {
        return continue_act(mind, senses, passes_middle);
    }

    if (is_free) {
        choose_act(mind, senses, at_foe, rests);
    }
    return NO_TALLY;
}

#endif
