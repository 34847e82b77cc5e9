/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inner loops that keep all of a sample's bits, at the top of a 16-bit
 * word. They are written for the compiler to vectorise. No output overlaps an
 * input, and bytes need not be aligned. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Each of these writes n samples. Their layouts are those of loops.h. */
void slcd_widen_bytes (uint16_t *out, const uint8_t *in, size_t n);
/* `shift` is the number of unused bits above a sample. */
void slcd_widen_words (
    uint16_t *out, const uint8_t *in, size_t n, int shift, int little_endian);
void slcd_widen_triples (uint16_t *out, const uint8_t *in, size_t n);
void slcd_widen_bits (
    uint16_t *out, const uint8_t *in, size_t n, int little_endian);

/* To the nearest byte. A half goes down, so 0x8080 is still neutral. */
void slcd_round_words (uint8_t *out, const uint16_t *in, size_t n);

/* out[i] = in[i x step] */
void slcd_pick_words (uint16_t *out, const uint16_t *in, size_t n, size_t step);

/* From R, G and B to G, and halves of B - G and R - G about 0x8000. */
void slcd_subtract_green (
    uint16_t *first, uint16_t *second, uint16_t *third, size_t n);

/* Takes alpha of `depth` bits to a scale from 0 to 255. */
void slcd_scale_alpha (uint16_t *alpha, size_t n, int depth);
/* Moves each value towards `black`, and all the way where alpha is 0. */
void slcd_fade (
    uint8_t *values, const uint16_t *alpha, size_t n, uint8_t black);
/* The same from pixels of four bytes, whose alpha is the first or the last. The
 * other three go to `out` in their order. */
void slcd_fade_pixels (uint8_t *const out[3], const uint8_t *in, size_t n,
    const uint8_t black[3], int alpha_leads);
