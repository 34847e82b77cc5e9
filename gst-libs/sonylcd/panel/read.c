/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "read.h"

#include "values.h"

#include <string.h>

/* "none" takes away what a parent file set. */
static const SlcdEntry *
find_set (const SlcdDocument *document, const gchar *section, const gchar *key)
{
  const SlcdEntry *entry = slcd_document_find (document, section, key);

  return entry != NULL && g_ascii_strcasecmp (entry->value, "none") != 0 ? entry
                                                                         : NULL;
}

static gboolean
refuse_missing (const SlcdDocument *document, const gchar *section,
    const SlcdKey *key, GError **error)
{
  g_autofree gchar *id = g_strconcat (section, "/", key->name, NULL);
  g_autofree gchar *need =
      key->needs != 0 ? slcd_needs_describe (key->needs) : NULL;

  return slcd_document_fail (document, id, error, SLCD_ERROR_INVALID,
      "this key is missing, and every %s%s needs it. Give it a value.",
      need != NULL                 ? "panel with "
          : key->section[0] == 'm' ? "mode"
                                   : "panel",
      need != NULL ? need : "");
}

static gboolean
read_key (const SlcdDocument *document, const gchar *section,
    const SlcdKey *key, SlcdPanel *panel, gpointer base, GError **error)
{
  const SlcdEntry *entry = find_set (document, section, key->name);
  guint lacks = slcd_key_lacks (key, panel);

  if (entry == NULL)
    return key->optional || lacks != 0 ||
        refuse_missing (document, section, key, error);
  if (lacks != 0) {
    g_autofree gchar *need = slcd_needs_describe (lacks);

    return slcd_entry_fail (entry, error, SLCD_ERROR_INVALID,
        "it needs %s. Add that, or set %s=none in %s.", need, key->name,
        document->origin);
  }
  if (key->type == SLCD_KEY_LOADER)
    return TRUE;

  gint levels = panel->vt_levels;
  if (!slcd_value_read (key, entry, base, error))
    return FALSE;
  if (levels == 0 || levels == panel->vt_levels)
    return TRUE;

  g_autofree gchar *ids =
      g_strdup_printf ("vt/%s|vt/levels-percent", key->name);
  return slcd_document_fail (document, ids, error, SLCD_ERROR_INVALID,
      "levels-percent has %d values and %s has %d. Give each colour one value "
      "for each level.",
      levels, key->name, panel->vt_levels);
}

/* A file's [scan] outweighs a mode of its parent's, or it would do nothing. */
const SlcdEntry *
slcd_panel_scan_entry (
    const SlcdDocument *document, const SlcdMode *mode, const gchar *key)
{
  g_autofree gchar *section =
      g_strconcat (SLCD_MODE_SECTION " ", mode->name, NULL);
  const SlcdEntry *own = find_set (document, section, key);
  const SlcdEntry *shared = find_set (document, "scan", key);

  return own == NULL || (shared != NULL && shared->depth < own->depth) ? shared
                                                                       : own;
}

static gboolean
read_mode (const SlcdDocument *document, SlcdPanel *panel, SlcdMode *mode,
    GError **error)
{
  g_autofree gchar *section =
      g_strconcat (SLCD_MODE_SECTION " ", mode->name, NULL);
  gsize n_keys;
  const SlcdKey *keys = slcd_schema_keys (&n_keys);

  for (const SlcdKey *key = keys; key < keys + n_keys; key++) {
    if (strcmp (key->section, SLCD_MODE_SECTION) != 0)
      continue;

    if (slcd_schema_find ("scan", key->name) != NULL) {
      const SlcdEntry *entry =
          slcd_panel_scan_entry (document, mode, key->name);

      if (entry != NULL && !slcd_value_read (key, entry, mode, error))
        return FALSE;
      continue;
    }

    /* A key that [geometry] has too takes its default from there. */
    const SlcdEntry *shared = find_set (document, "geometry", key->name);
    if (shared != NULL && !slcd_value_read (key, shared, mode, error))
      return FALSE;
    if (!read_key (document, section, key, panel, mode, error))
      return FALSE;
  }
  return TRUE;
}

/* A file may leave out a mode of its parent's, but its own would be a slip. */
static gboolean
check_modes_are_listed (
    const SlcdDocument *document, const SlcdPanel *panel, GError **error)
{
  const SlcdEntry *list = slcd_document_find (document, "panel", "modes");

  for (guint i = 0; i < document->entries->len; i++) {
    const SlcdEntry *entry = document->entries->pdata[i];

    if (entry->depth <= list->depth &&
        g_str_has_prefix (entry->section, SLCD_MODE_SECTION " ") &&
        slcd_panel_find_mode (
            panel, entry->section + sizeof SLCD_MODE_SECTION, NULL) == NULL)
      return slcd_entry_fail (entry, error, SLCD_ERROR_INVALID,
          "this mode is not in [panel] modes=%s. Add it there, or mend its "
          "name.",
          list->value);
  }
  return TRUE;
}

/* Some keys mean nothing without the rest of their section. */
static gboolean
read_all_or_none (const SlcdDocument *document, const gchar *section,
    gboolean *given, GError **error)
{
  const SlcdKey *present = NULL, *absent = NULL;
  gsize n_keys;
  const SlcdKey *keys = slcd_schema_keys (&n_keys);

  for (const SlcdKey *key = keys + n_keys; key-- > keys;) {
    if (strcmp (key->section, section) != 0)
      continue;
    if (find_set (document, section, key->name) != NULL)
      present = key;
    else
      absent = key;
  }
  *given = present != NULL;
  if (present == NULL || absent == NULL)
    return TRUE;

  g_autofree gchar *ids = g_strdup_printf (
      "%s/%s|%s/%s", section, absent->name, section, present->name);
  return slcd_document_fail (document, ids, error, SLCD_ERROR_INVALID,
      "%s is given and %s is not. Give every key of [%s], or set each to none.",
      present->name, absent->name, section);
}

static void
share_edge (SlcdPanel *panel, SlcdPin first_phase, SlcdPin second_phase)
{
  if (slcd_panel_has_pin (panel, second_phase))
    panel->edges[second_phase] = panel->edges[first_phase];
}

SlcdPanel *
slcd_panel_read (const SlcdDocument *document, GError **error)
{
  g_autoptr (SlcdPanel) panel = g_atomic_rc_box_new0 (SlcdPanel);
  gsize n_keys;
  const SlcdKey *keys = slcd_schema_keys (&n_keys);

  for (const SlcdKey *key = keys; key < keys + n_keys; key++) {
    if (strcmp (key->section, SLCD_MODE_SECTION) != 0 &&
        !read_key (document, key->section, key, panel,
            key->of_modes ? (gpointer) panel->modes : panel, error))
      return NULL;
  }
  if (!read_all_or_none (document, "colour", &panel->has_primaries, error) ||
      !read_all_or_none (document, "shading", &panel->has_shading, error) ||
      !check_modes_are_listed (document, panel, error))
    return NULL;
  for (gint i = 0; i < panel->n_modes; i++) {
    if (!read_mode (document, panel, &panel->modes[i], error))
      return NULL;
  }

  share_edge (panel, SLCD_PIN_HCK1, SLCD_PIN_HCK2);
  share_edge (panel, SLCD_PIN_VCK1, SLCD_PIN_VCK2);
  if (find_set (document, "vt", "hot-celsius") == NULL)
    panel->vt_hot_celsius = panel->vt_celsius;
  return g_steal_pointer (&panel);
}
