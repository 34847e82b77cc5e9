/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inner loops of unpacking and overlays, written for the compiler
 * to vectorise. No output overlaps an input, and nothing need be aligned. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Each of these writes the top eight bits of n samples. */

/* One in each 16-bit word, with `shift` bits below those eight. */
void slcd_narrow_words (
    uint8_t *out, const uint8_t *in, size_t n, int shift, int little_endian);
/* Three of ten bits in each little-endian 32-bit word. */
void slcd_narrow_triples (uint8_t *out, const uint8_t *in, size_t n);
/* Ten bits each with no gaps, the highest or the lowest bit first. */
void slcd_narrow_bits (
    uint8_t *out, const uint8_t *in, size_t n, int little_endian);

/* From AYUV to pairs of Y and a chroma byte. Each `pitch` pixels start with
 * their U and then their V. `in` steps by `size` bytes for each of AYUV's. */
void slcd_pair_ayuv (uint8_t *out, const uint8_t *in, size_t n_pixels,
    size_t pitch, size_t size);

/* The same from IYU1, by whole groups of four pixels. */
void slcd_pair_iyu1 (uint8_t *out, const uint8_t *in, size_t n_groups);

/* under = over + under x (1 - cover), where 255 stands for 1 */
void slcd_lay_over (
    uint8_t *under, const uint8_t *over, const uint8_t *cover, size_t n);
