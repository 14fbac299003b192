/* What the host tells the particle kernels. Both compile this, so members are 4 bytes. */
#ifndef MW_KERNELS_PARTICLES_ARGS_H
#define MW_KERNELS_PARTICLES_ARGS_H

/* Deaths are noted as a bit for each particle in a block, and counted by block. */
#define PARTICLE_BLOCK 16

/* The device keeps two tallies of two 64-bit counts; a step reads one and writes the other. */
#define TALLY_LIVE 0
#define TALLY_DROPPED 1

typedef struct mw_particles_args {
    unsigned int stride; /* Values in each plane of the pool. */
    unsigned int
        blocks; /* Enough to cover the live particles, whose number only the device knows. */
    unsigned int tally; /* Which one this step reads. */
    unsigned int max_count;

    float seconds;
    float lifetime;
    float drag;
    float push[3]; /* The acceleration at rest: gravity + drag * wind. */

    /* This step's births, the oldest first. */
    unsigned int births;
    unsigned int first_id;
    float first_age, age_step;

    unsigned int seed;
    float centre[3], box[3];
    float speed;
    float cap_height;  /* 1 - cos(spread). */
    float frame[3][3]; /* The direction, and two unit vectors across it. */
} mw_particles_args;

#endif
