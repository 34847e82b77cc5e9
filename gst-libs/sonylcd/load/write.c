/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel to the text of a panel file. */
#include "load.h"

#include <sonylcd/panel/schema.h>
#include <sonylcd/panel/text.h>
#include <string.h>

static void
write_range (GString *text, const SlcdRange *range)
{
  if (range->min == G_MININT)
    g_string_append (text, "none");
  else
    g_string_append_printf (text, "%d", range->min);
  g_string_append_printf (text, ";%d;", range->typ);
  if (range->max == G_MAXINT)
    g_string_append (text, "none");
  else
    g_string_append_printf (text, "%d", range->max);
}

static void
write_choice (GString *text, const SlcdChoice *choice, gint value)
{
  while (choice->word != NULL && choice->value != value)
    choice++;
  g_string_append (text, choice->word != NULL ? choice->word : "?");
}

/* It writes nothing for a pin or a limit that the panel lacks. */
static void
write_item (GString *text, const SlcdKey *key, gconstpointer member)
{
  const SlcdLimit *limit = member;
  const SlcdEdgeLimit *edge = member;

  switch (key->type) {
    case SLCD_KEY_LOADER:
      break;
    case SLCD_KEY_INT:
      g_string_append_printf (text, "%d", *(const gint *) member);
      break;
    case SLCD_KEY_DOUBLE:
      slcd_text_append_number (text, *(const gdouble *) member);
      break;
    case SLCD_KEY_CHOICE:
      write_choice (text, key->choices, *(const gint *) member);
      break;
    case SLCD_KEY_RANGE:
      write_range (text, member);
      break;
    case SLCD_KEY_LIMIT:
      if (limit->given) {
        write_range (text, &limit->ns);
        g_string_append_printf (text, ";%s", limit->symbol);
      }
      break;
    case SLCD_KEY_EDGE:
      if (edge->max_ns != 0)
        g_string_append_printf (text, "%d;%s", edge->max_ns, edge->symbol);
      break;
    default:
      g_string_append (text, member);
  }
}

static void
write_key (GString *text, const SlcdKey *key, gconstpointer base)
{
  const gchar *member = (const gchar *) base + key->offset;
  gint n = key->count_offset != 0
      ? G_STRUCT_MEMBER (const gint, base, key->count_offset)
      : MAX (key->items, 1);
  g_autoptr (GString) value = g_string_new (NULL);

  for (gint i = 0; i < n; i++) {
    if (i > 0)
      g_string_append_c (value, ';');
    write_item (value, key, member + i * key->stride);
  }
  if (value->len > 0)
    g_string_append_printf (text, "%s=%s\n", key->name, value->str);
}

static gconstpointer
base_of (const SlcdKey *key, const SlcdPanel *panel, const SlcdMode *mode)
{
  if (mode != NULL)
    return mode;
  return key->of_modes ? (gconstpointer) panel->modes : panel;
}

/* [scan] is written with the first mode's values, which are then the default.
 */
static gboolean
needs_format_2 (
    const SlcdKey *key, const SlcdPanel *panel, const SlcdMode *mode)
{
  static const SlcdPanel zeros;
  const gchar *usual =
      mode != NULL ? (gconstpointer) panel->modes : base_of (key, &zeros, NULL);
  const gchar *base = base_of (key, panel, mode);
  gsize size = key->items > 0 ? key->items * key->stride : sizeof (gint);

  return key->format_2 &&
      memcmp (base + key->offset, usual + key->offset, size) != 0;
}

/* An older release reads all that needs nothing newer, and says of the rest
 * that it is newer. */
static gint
oldest_format (const SlcdPanel *panel)
{
  gsize n_keys;
  const SlcdKey *keys = slcd_schema_keys (&n_keys);

  for (const SlcdKey *key = keys; key < keys + n_keys; key++) {
    gboolean in_mode = strcmp (key->section, SLCD_MODE_SECTION) == 0;

    for (gint i = 0; i < (in_mode ? panel->n_modes : 1); i++) {
      if (needs_format_2 (key, panel, in_mode ? &panel->modes[i] : NULL))
        return 2;
    }
  }
  return 1;
}

static void
write_section (GString *text, const SlcdPanel *panel, const gchar *section,
    const SlcdMode *mode)
{
  g_autoptr (GString) lines = g_string_new (NULL);
  gsize n_keys;
  const SlcdKey *keys = slcd_schema_keys (&n_keys);

  for (const SlcdKey *key = keys; key < keys + n_keys; key++) {
    if (strcmp (key->section, section) != 0 || slcd_key_lacks (key, panel) != 0)
      continue;
    if (strcmp (key->name, "format") == 0)
      g_string_append_printf (lines, "format=%d\n", oldest_format (panel));
    else if (!key->format_2 || needs_format_2 (key, panel, mode))
      write_key (lines, key, base_of (key, panel, mode));
  }
  if (lines->len > 0)
    g_string_append_printf (text, "%s[%s%s%s]\n%s", text->len > 0 ? "\n" : "",
        section, mode != NULL ? " " : "", mode != NULL ? mode->name : "",
        lines->str);
}

gchar *
slcd_panel_to_data (const SlcdPanel *panel)
{
  GString *text = g_string_new (NULL);
  gsize n_keys;
  const SlcdKey *keys = slcd_schema_keys (&n_keys);

  for (gsize i = 0; i < n_keys; i++) {
    const gchar *section = keys[i].section;

    if (strcmp (section, SLCD_MODE_SECTION) != 0 &&
        (i == 0 || strcmp (section, keys[i - 1].section) != 0))
      write_section (text, panel, section, NULL);
  }
  for (gint i = 0; i < panel->n_modes; i++)
    write_section (text, panel, SLCD_MODE_SECTION, &panel->modes[i]);
  return g_string_free (text, FALSE);
}
