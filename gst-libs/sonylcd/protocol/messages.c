/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "messages.h"

#include "bytes.h"

#include <math.h>
#include <string.h>

#define MAGIC_SIZE 4
#define REPLY_SIZE 20
#define ROW_REPORT 0x8000
#define SETTINGS_MUTE 0x01

static const guint8 magic[MAGIC_SIZE] = { 'S', 'L', 'C', 'D' };

/* The zero in front parts it from whatever a dead host left unfinished. */
static void
write_command (GByteArray *out, const SlcdPacket *packet)
{
  g_byte_array_append (out, (const guint8[]){ 0 }, 1);
  slcd_packet_write (out, packet);
}

void
slcd_write_identify (GByteArray *out, guint16 token)
{
  write_command (out,
      &(SlcdPacket){
          SLCD_PACKET_IDENTIFY, SLCD_PROTOCOL_VERSION, token, NULL, 0 });
}

void
slcd_write_long_identify (GByteArray *out, guint16 token)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (token);
  guint8 body[SLCD_MAX_BODY_SIZE];

  for (gsize i = 0; i < sizeof body; i++)
    body[i] = (guint8) g_rand_int (rand);
  write_command (out,
      &(SlcdPacket){ SLCD_PACKET_IDENTIFY, SLCD_PROTOCOL_VERSION, token, body,
          sizeof body });
}

void
slcd_write_start (GByteArray *out, guint16 token, const SlcdStart *start)
{
  guint8 body[2];

  slcd_write_le16 (body, start->patience_fields);
  write_command (out,
      &(SlcdPacket){
          SLCD_PACKET_START, start->sync, token, body, sizeof body });
}

static gboolean
is_sync (guint value)
{
  return value == SLCD_SYNC_FREE || value == SLCD_SYNC_LEAD ||
      value == SLCD_SYNC_FOLLOW;
}

gboolean
slcd_read_start (const SlcdPacket *packet, SlcdStart *start)
{
  if (packet->type != SLCD_PACKET_START || packet->size != 2 ||
      !is_sync (packet->argument))
    return FALSE;
  *start = (SlcdStart){ packet->argument, slcd_read_le16 (packet->body) };
  return TRUE;
}

void
slcd_write_stop (GByteArray *out, guint16 token)
{
  write_command (out, &(SlcdPacket){ SLCD_PACKET_STOP, 0, token, NULL, 0 });
}

void
slcd_write_poll (GByteArray *out, guint16 token)
{
  write_command (out, &(SlcdPacket){ SLCD_PACKET_POLL, 0, token, NULL, 0 });
}

void
slcd_write_settings (
    GByteArray *out, guint16 token, const SlcdBoardSettings *settings)
{
  const guint8 body[] = { settings->com, settings->light };

  write_command (out,
      &(SlcdPacket){ SLCD_PACKET_SETTINGS, settings->mute ? SETTINGS_MUTE : 0,
          token, body, sizeof body });
}

gboolean
slcd_read_settings (const SlcdPacket *packet, SlcdBoardSettings *settings)
{
  if (packet->type != SLCD_PACKET_SETTINGS || packet->size != 2)
    return FALSE;
  *settings = (SlcdBoardSettings){ packet->body[0], packet->body[1],
    (packet->argument & SETTINGS_MUTE) != 0 };
  return TRUE;
}

void
slcd_write_trim (GByteArray *out, guint16 token, gint8 steps)
{
  write_command (
      out, &(SlcdPacket){ SLCD_PACKET_TRIM, (guint8) steps, token, NULL, 0 });
}

gboolean
slcd_read_trim (const SlcdPacket *packet, gint *steps)
{
  if (packet->type != SLCD_PACKET_TRIM || packet->size != 0)
    return FALSE;
  *steps = packet->argument - (packet->argument > G_MAXINT8 ? 256 : 0);
  return TRUE;
}

void
slcd_write_line (GByteArray *out, const SlcdLine *line)
{
  SlcdPacketDraft draft;
  guint8 *body = draft.body;

  g_return_if_fail (line->n_samples <= SLCD_BOARD_LINE_BYTES);

  slcd_write_le16 (body, line->row | (line->report ? ROW_REPORT : 0));
  memcpy (body + 2, line->samples, line->n_samples);
  body[2 + line->n_samples] = 0;
  slcd_packet_write_draft (out,
      &(SlcdPacket){ SLCD_PACKET_LINE, line->due, line->sequence, body,
          2 + GST_ROUND_UP_2 (line->n_samples) },
      &draft);
}

gboolean
slcd_read_line (const SlcdPacket *packet, SlcdLine *line)
{
  if (packet->type != SLCD_PACKET_LINE || packet->size < 2)
    return FALSE;

  guint row = slcd_read_le16 (packet->body);
  *line = (SlcdLine){ packet->token, row & ~ROW_REPORT, packet->argument,
    (row & ROW_REPORT) != 0, packet->body + 2, packet->size - 2 };
  return TRUE;
}

void
slcd_write_identity (GByteArray *out, const SlcdIdentity *identity)
{
  guint8 body[REPLY_SIZE] = {
    [4] = identity->board, identity->adapter, identity->channels, identity->link
  };

  memcpy (body, magic, MAGIC_SIZE);
  slcd_write_le32 (body + 8, identity->clock_hz);
  slcd_write_le32 (body + 12, identity->store_bytes);
  slcd_write_le16 (body + 16, identity->queue_bytes);
  slcd_write_le16 (body + 18, identity->line_bytes);
  slcd_packet_write (out,
      &(SlcdPacket){ SLCD_PACKET_IDENTITY, identity->version, identity->token,
          body, sizeof body });
}

gboolean
slcd_read_identity (const SlcdPacket *packet, SlcdIdentity *identity)
{
  const guint8 *body = packet->body;

  if (packet->type != SLCD_PACKET_IDENTITY || packet->size < MAGIC_SIZE ||
      memcmp (body, magic, MAGIC_SIZE) != 0)
    return FALSE;
  *identity =
      (SlcdIdentity){ .token = packet->token, .version = packet->argument };
  if (identity->version != SLCD_PROTOCOL_VERSION)
    return TRUE;
  if (packet->size != REPLY_SIZE)
    return FALSE;

  identity->board = body[4];
  identity->adapter = body[5];
  identity->channels = body[6];
  identity->link = body[7];
  identity->clock_hz = slcd_read_le32 (body + 8);
  identity->store_bytes = slcd_read_le32 (body + 12);
  identity->queue_bytes = slcd_read_le16 (body + 16);
  identity->line_bytes = slcd_read_le16 (body + 18);
  return TRUE;
}

void
slcd_write_status (GByteArray *out, const SlcdStatus *status)
{
  const guint16 words[] = { status->field, status->line, status->sequence,
    status->shown, status->late, status->bad, status->lost };
  guint8 body[REPLY_SIZE] = { status->result, status->state, status->flags,
    status->end, [18] = status->adapter, status->capabilities };

  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    slcd_write_le16 (body + 4 + 2 * i, words[i]);
  slcd_packet_write (out,
      &(SlcdPacket){ SLCD_PACKET_STATUS, status->cause, status->token, body,
          sizeof body });
}

gboolean
slcd_read_status (const SlcdPacket *packet, SlcdStatus *status)
{
  const guint8 *body = packet->body;

  if (packet->type != SLCD_PACKET_STATUS || packet->size != REPLY_SIZE)
    return FALSE;
  *status = (SlcdStatus){ .cause = packet->argument,
    .token = packet->token,
    .result = body[0],
    .state = body[1],
    .flags = body[2],
    .end = body[3],
    .field = slcd_read_le16 (body + 4),
    .line = slcd_read_le16 (body + 6),
    .sequence = slcd_read_le16 (body + 8),
    .shown = slcd_read_le16 (body + 10),
    .late = slcd_read_le16 (body + 12),
    .bad = slcd_read_le16 (body + 14),
    .lost = slcd_read_le16 (body + 16),
    .adapter = body[18],
    .capabilities = body[19] };
  return TRUE;
}

gboolean
slcd_state_is_stopping (SlcdBoardState state)
{
  return state == SLCD_STATE_WHITE_OUT || state == SLCD_STATE_POWER_DOWN;
}

gboolean
slcd_end_is_fault (SlcdEnd end)
{
  return end == SLCD_END_ADAPTER || end == SLCD_END_OVERRUN;
}

void
slcd_identity_init (SlcdIdentity *identity, SlcdBoardKind board,
    SlcdLinkKind link, guint adapter)
{
  gboolean small = board == SLCD_BOARD_UP5K;

  /* The HX8K board's PLL comes no nearer to 48 MHz than 100 MHz x 23 / 48. */
  *identity = (SlcdIdentity){ .version = SLCD_PROTOCOL_VERSION,
    .board = board,
    .adapter = adapter,
    .channels = small ? 3 : 6,
    .link = link,
    .clock_hz = small ? SLCD_CLOCK_HZ : 47916667,
    .store_bytes = (small ? 128 : 512) * 1024,
    .queue_bytes = 8128,
    .line_bytes = SLCD_BOARD_LINE_BYTES };
}

static gint
scale (gint value, gint to, gint from)
{
  return from > 0 ? (CLAMP (value, 0, from) * to + from / 2) / from : 0;
}

/* The dimmest light is still on. */
static guint8
light_code (const SlcdPanel *panel, gdouble ma)
{
  gdouble code = round (ma * G_MAXUINT8 / MAX (panel->backlight_max_ma, 1));

  return ma > 0 ? (guint8) CLAMP (code, 1, G_MAXUINT8) : 0;
}

void
slcd_settings_from_levels (SlcdBoardSettings *settings, const SlcdPanel *panel,
    const SlcdLevels *levels)
{
  const SlcdRange *com = &panel->com_mv;

  settings->com = scale (CLAMP (levels->com_mv, com->min, com->max) - com->min,
      G_MAXUINT8, com->max - com->min);
  settings->light = light_code (panel, levels->backlight_ma);
}

void
slcd_settings_to_levels (const SlcdBoardSettings *settings,
    const SlcdPanel *panel, SlcdLevels *levels)
{
  const SlcdRange *com = &panel->com_mv;

  levels->com_mv =
      com->min + scale (settings->com, com->max - com->min, G_MAXUINT8);

  /* A code that whole milliamperes give stands for those. */
  gdouble ma = (gdouble) settings->light * panel->backlight_max_ma / G_MAXUINT8;
  levels->backlight_ma =
      light_code (panel, round (ma)) == settings->light ? round (ma) : ma;
}
