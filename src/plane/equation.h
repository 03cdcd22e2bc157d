/* Linear hyperbolic equations W_t + A W_x + B W_y = 0 about a uniform stream, and their boundary
 * conditions. An equation is a file in kinds/ and a line in equation.c. */
#ifndef SILW_PLANE_EQUATION_H
#define SILW_PLANE_EQUATION_H

#include <math.h>

#include <silw/boundary.h>

enum { PLANE_MAX_SIZE = SILW_STATE_SIZE, PLANE_MAX_MACH = 20 };

/* The Jacobian along a unit vector is the sum over its waves of speed right left^T. */
typedef struct {
    double speed; /* relative to the stream */
    double right[PLANE_MAX_SIZE], left[PLANE_MAX_SIZE];
} plane_wave;

typedef struct {
    const char *name;
    int size;                             /* the unknowns of a node */
    const char *unknowns[PLANE_MAX_SIZE]; /* their names */
    double sound;                         /* the fastest wave, relative to the stream */
    bool has_mach;                        /* the stream's speed is the Mach number, ... */
    double stream;                        /* ... or else this */
    const char *usual_condition;
    double tolerance; /* the default growth in a step that does not count */
    /* Some waves stand still or glance, so that zeros on |z| = 1 are to be expected. */
    bool has_neutral_waves;
    void (*waves)(plane_wave out[PLANE_MAX_SIZE], silw_point direction);

    /* The law of the flow solver that it linearises, and the state about which, at rest. Unknown c
     * changes that state by primitive[c], and is dual[c] times a change. */
    silw_equation law;
    double rest[SILW_STATE_SIZE];
    double primitive[PLANE_MAX_SIZE][SILW_STATE_SIZE], dual[PLANE_MAX_SIZE][SILW_STATE_SIZE];
} plane_equation;

extern const plane_equation plane_advection, plane_acoustics, plane_euler;

typedef struct {
    const char *name;
    int flow; /* the stream enters (1), leaves (-1), or runs along the boundary (0) */
    bool needs_sound;
    const char
        *angles; /* of that stream, for a refusal; NULL if any direction will do all the same */
    /* What is given, without its data, by the stream's speed through the boundary. */
    silw_condition still, subsonic, supersonic;
} plane_condition;

/* Number `index`, or NULL past the last one; the one with that name. */
const plane_equation *plane_equation_at(int index);
const plane_condition *plane_condition_at(int index);
silw_status plane_equation_find(const plane_equation **out, const char *name, silw_error *error);
silw_status plane_condition_find(const plane_condition **out, const char *name, silw_error *error);

#endif
