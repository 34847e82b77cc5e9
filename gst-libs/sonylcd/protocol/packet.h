/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packets on the wire, in either direction. See docs/hardware/protocol.md. */
#pragma once

#include <glib.h>
#include <stdalign.h>

#define SLCD_PROTOCOL_VERSION 1

#define SLCD_PACKET_HEAD_SIZE 4
#define SLCD_PACKET_CRC_SIZE 4
/* Head, body and CRC, before stuffing. */
#define SLCD_MAX_PACKET_SIZE 7168
#define SLCD_MAX_BODY_SIZE \
  (SLCD_MAX_PACKET_SIZE - SLCD_PACKET_HEAD_SIZE - SLCD_PACKET_CRC_SIZE)

typedef enum
{
  SLCD_PACKET_IDENTIFY = 0x01,
  SLCD_PACKET_PROGRAM = 0x02,
  SLCD_PACKET_START = 0x03,
  SLCD_PACKET_STOP = 0x04,
  SLCD_PACKET_SETTINGS = 0x05,
  SLCD_PACKET_POLL = 0x06,
  SLCD_PACKET_LINE = 0x07,
  SLCD_PACKET_TRIM = 0x08,
  /* From the board. */
  SLCD_PACKET_IDENTITY = 0x81,
  SLCD_PACKET_STATUS = 0x82,
} SlcdPacketType;

typedef struct
{
  guint8 type, argument;
  guint16 token; /* comes back in the reply */
  const guint8 *body;
  gsize size; /* of the body: even, and at most SLCD_MAX_BODY_SIZE */
} SlcdPacket;

/* Appends the packet's bytes, and the zero that ends it. */
void slcd_packet_write (GByteArray *out, const SlcdPacket *packet);

/* A packet that is put together in place. It is aligned, since the CRC takes
 * the bytes before a multiple of 16 one at a time. */
typedef struct
{
  alignas (16) guint8 head[SLCD_PACKET_HEAD_SIZE];
  guint8 body[SLCD_MAX_BODY_SIZE + SLCD_PACKET_CRC_SIZE + 1];
} SlcdPacketDraft;

/* The same as slcd_packet_write, but the body is the one in the draft. */
void slcd_packet_write_draft (
    GByteArray *out, const SlcdPacket *packet, SlcdPacketDraft *draft);

/* A zeroed parser is ready. It holds nothing that needs to be freed. */
typedef struct
{
  guint64 bad; /* stretches between zeros that were no packet */

  /*< private >*/
  gsize size, block_left;
  gboolean started, zero_is_due;
  guint8 bytes[SLCD_MAX_PACKET_SIZE];
} SlcdParser;

/* Takes bytes, moving `data` and `size` on, until a good packet ends. Returns
 * FALSE once they are used up. The body is valid until the next call. */
gboolean slcd_parser_next (
    SlcdParser *parser, const guint8 **data, gsize *size, SlcdPacket *packet);

/* Whether a packet has begun and not ended, as in a cut-off recording. */
gboolean slcd_parser_is_inside (const SlcdParser *parser);
