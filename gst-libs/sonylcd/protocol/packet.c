/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "packet.h"

#include "bytes.h"

#include <libdeflate.h>
#include <string.h>

/* A block of this many bytes is not followed by a zero. */
#define FULL_BLOCK 254
#define OVERHEAD (SLCD_PACKET_HEAD_SIZE + SLCD_PACKET_CRC_SIZE)

/* A zero follows the bytes, to end the last search. */
static guint8 *
stuff (guint8 *out, const guint8 *in, const guint8 *end)
{
  for (;; in++) {
    const guint8 *zero = in + strlen ((const char *) in);

    for (; zero - in >= FULL_BLOCK; in += FULL_BLOCK, out += FULL_BLOCK) {
      *out++ = FULL_BLOCK + 1;
      memcpy (out, in, FULL_BLOCK);
      if (in + FULL_BLOCK == end)
        return out + FULL_BLOCK;
    }
    *out++ = zero - in + 1;
    /* For memcpy, GCC would use a string instruction that is slow to start. */
    memmove (out, in, zero - in);
    out += zero - in;
    in = zero;
    if (in == end)
      return out;
  }
}

void
slcd_packet_write_draft (
    GByteArray *out, const SlcdPacket *packet, SlcdPacketDraft *draft)
{
  guint8 *plain = (guint8 *) draft;
  gsize size = SLCD_PACKET_HEAD_SIZE + packet->size;
  guint start = out->len;

  draft->head[0] = packet->type;
  draft->head[1] = packet->argument;
  slcd_write_le16 (draft->head + 2, packet->token);
  slcd_write_le32 (plain + size, libdeflate_crc32 (0, plain, size));
  size += SLCD_PACKET_CRC_SIZE;
  plain[size] = 0;

  g_byte_array_set_size (out, start + size + size / FULL_BLOCK + 2);
  guint8 *end = stuff (out->data + start, plain, plain + size);
  *end++ = 0;
  if (end != out->data + out->len)
    g_byte_array_set_size (out, end - out->data);
}

void
slcd_packet_write (GByteArray *out, const SlcdPacket *packet)
{
  SlcdPacketDraft draft;

  g_return_if_fail (packet->size <= SLCD_MAX_BODY_SIZE);

  if (packet->size > 0)
    memcpy (draft.body, packet->body, packet->size);
  slcd_packet_write_draft (out, packet, &draft);
}

/* Bytes past the limit are counted, and not kept. */
static void
keep (SlcdParser *parser, const guint8 *data, gsize size)
{
  if (parser->size + size <= SLCD_MAX_PACKET_SIZE)
    memcpy (parser->bytes + parser->size, data, size);
  parser->size = MIN (parser->size + size, SLCD_MAX_PACKET_SIZE + 1);
}

/* There is no zero among these bytes. */
static void
unstuff (SlcdParser *parser, const guint8 *data, gsize size)
{
  while (size > 0) {
    gsize used = MIN (size, parser->block_left);

    if (used > 0) {
      keep (parser, data, used);
      parser->block_left -= used;
    } else {
      if (parser->zero_is_due)
        keep (parser, (const guint8[]){ 0 }, 1);
      parser->started = TRUE;
      parser->block_left = *data - 1;
      parser->zero_is_due = parser->block_left != FULL_BLOCK;
      used = 1;
    }
    data += used;
    size -= used;
  }
}

static gboolean
finish (SlcdParser *parser, SlcdPacket *packet)
{
  const guint8 *bytes = parser->bytes;
  gsize size = parser->size;
  gboolean good = parser->block_left == 0 && size >= OVERHEAD &&
      size <= SLCD_MAX_PACKET_SIZE && size % 2 == 0 &&
      libdeflate_crc32 (0, bytes, size - SLCD_PACKET_CRC_SIZE) ==
          slcd_read_le32 (bytes + size - SLCD_PACKET_CRC_SIZE);

  if (good)
    *packet = (SlcdPacket){ bytes[0], bytes[1], slcd_read_le16 (bytes + 2),
      bytes + SLCD_PACKET_HEAD_SIZE, size - OVERHEAD };
  else
    parser->bad++;
  parser->size = parser->block_left = 0;
  parser->started = parser->zero_is_due = FALSE;
  return good;
}

gboolean
slcd_parser_next (
    SlcdParser *parser, const guint8 **data, gsize *size, SlcdPacket *packet)
{
  while (*size > 0) {
    const guint8 *zero = memchr (*data, 0, *size);
    gsize used = zero != NULL ? (gsize) (zero - *data) : *size;

    unstuff (parser, *data, used);
    used += zero != NULL;
    *data += used;
    *size -= used;
    if (zero != NULL && parser->started && finish (parser, packet))
      return TRUE;
  }
  return FALSE;
}

gboolean
slcd_parser_is_inside (const SlcdParser *parser)
{
  return parser->started;
}
