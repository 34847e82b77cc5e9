/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "operations.h"

#include "source.h"

#include <gst/check/gstcheck.h>

#define PICK(rand, array) \
  ((array)[g_rand_int_range (rand, 0, G_N_ELEMENTS (array))])

static gboolean
one_in (GRand *rand, gint n)
{
  return g_rand_int_range (rand, 0, n) == 0;
}

static void
change_state (const Subject *subject, GRand *rand)
{
  static const GstState states[] = { GST_STATE_NULL, GST_STATE_READY,
    GST_STATE_PAUSED, GST_STATE_PAUSED, GST_STATE_PAUSED, GST_STATE_PLAYING,
    GST_STATE_PLAYING, GST_STATE_PLAYING, GST_STATE_PLAYING,
    GST_STATE_PLAYING };
  GstState state = PICK (rand, states);

  GST_INFO ("state %s", gst_element_state_get_name (state));
  fail_if (gst_element_set_state (subject->pipeline, state) ==
              GST_STATE_CHANGE_FAILURE &&
          !subject->rough,
      "The change to %s failed.", gst_element_state_get_name (state));
}

/* Some stretches are so short that they reach their end. */
static void
seek (const Subject *subject, GRand *rand)
{
  static const gdouble rates[] = { 1, 1, 1, 0.5, 2, -1 };
  gdouble rate = PICK (rand, rates);
  gint64 start = g_rand_int_range (rand, 0, 10000) * GST_MSECOND;
  gint64 stop = one_in (rand, 3)
      ? start + g_rand_int_range (rand, 1, 80) * GST_MSECOND
      : STRESS_SOURCE_DURATION;

  GST_INFO ("seek at rate %g", rate);
  gst_element_seek (subject->pipeline, rate, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET, start, GST_SEEK_TYPE_SET, stop);
}

static void
change_caps (const Subject *subject, GRand *rand)
{
  static const gchar *const formats[] = { "I420", "NV12", "YUY2", "UYVY", "RGB",
    "BGRx", "GRAY8", "Y444", "Y42B", "RGB16", "P010_10LE", "v210", "Y41B",
    "GRAY16_LE", "AYUV64" };
  static const gchar *const rates[] = { "60/1", "60/1", "50/1", "30000/1001",
    "25/1", "120/1", "0/1" };
  static const gchar *const extras[] = { "", "", ",pixel-aspect-ratio=16/11",
    ",interlace-mode=mixed", ",interlace-mode=interleaved",
    ",interlace-mode=interleaved,field-order=bottom-field-first" };
  gint largest = one_in (rand, 5) ? 5 : one_in (rand, 8) ? 700 : 200;
  const gchar *format = PICK (rand, formats), *rate = PICK (rand, rates);
  const gchar *extra = PICK (rand, extras);
  gint width = g_rand_int_range (rand, 1, largest);
  gint height = g_rand_int_range (rand, 1, largest);
  g_autofree gchar *caps = g_strdup_printf (
      "video/x-raw,format=%s,width=%d,height=%d,framerate=%s%s", format, width,
      height, rate, extra);

  GST_INFO ("caps %s", caps);
  stress_source_set_caps (STRESS_SOURCE (subject->source), caps);
}

void
set_panel (const Subject *subject, const gchar *name, const gchar *mode)
{
  g_autofree gchar *panel = subject->full_size
      ? g_strdup (name)
      : g_strdup_printf ("%s/tests/check/pipelines/stress/panels/%s.panel",
            g_getenv ("SOURCE_ROOT"), name);
  /* Two threads that did this at once could leave one's panel with the other's
   * mode, whatever the element did. */
  static GMutex one_at_a_time;

  GST_INFO ("panel %s", panel);
  g_mutex_lock (&one_at_a_time);
  g_object_set (subject->convert, "panel", panel, "mode", mode, NULL);
  g_mutex_unlock (&one_at_a_time);
}

static void
change_panel (const Subject *subject, GRand *rand)
{
  static const gchar *const any_scan[][2] = { { "acx306bku", "ntsc" },
    { "acx306bku", "pal" }, { "lcx026blt", NULL }, { "lcx026blt", "pc98" } };
  static const gchar *const down_only[][2] = { { "lcx005bkb", "ntsc" },
    { "lcx005bkb", "pal" }, { "lcx005bkb", NULL } };
  static const gchar *const refused[][2] = { { "lcx005", NULL },
    { "lcx005bkb", "svga" } };
  const gchar *const *choice = subject->rough && one_in (rand, 6)
      ? PICK (rand, refused)
      : subject->any_scan || one_in (rand, 2) ? PICK (rand, any_scan)
                                              : PICK (rand, down_only);

  set_panel (subject, choice[0], choice[1]);
}

/* The warp is slow under a sanitizer, so it is mostly off. */
static void
change_corners (const Subject *subject, GRand *rand)
{
  static const gchar *const usable[] = { "2,0.3;-1.5,0;0,-0.5;1,0", "", "",
    NULL };
  static const gchar *const refused[] = { "1,2", "450,0;-450,0;0,0;0,0" };

  g_object_set (subject->convert, "corners",
      subject->rough && one_in (rand, 6) ? PICK (rand, refused)
                                         : PICK (rand, usable),
      NULL);
}

/* Either end of the range, anywhere in it, or near the default. */
static gdouble
random_number (GRand *rand, gdouble least, gdouble most, gdouble usual)
{
  if (one_in (rand, 4))
    return g_rand_boolean (rand) ? least : most;
  if (one_in (rand, 3))
    return g_rand_double_range (rand, least, most);
  gdouble near = usual + g_rand_double_range (rand, -1, 1);
  return CLAMP (near, least, most);
}

static gboolean
random_value (GParamSpec *spec, GRand *rand, GValue *value)
{
  /* Larger counts and scales only cost time. */
  const gint most = 3;

  g_value_init (value, spec->value_type);
  if (G_IS_PARAM_SPEC_BOOLEAN (spec)) {
    g_value_set_boolean (value, g_rand_boolean (rand));
  } else if (G_IS_PARAM_SPEC_ENUM (spec)) {
    const GEnumClass *choices = G_PARAM_SPEC_ENUM (spec)->enum_class;

    g_value_set_enum (value,
        choices->values[g_rand_int_range (rand, 0, choices->n_values)].value);
  } else if (G_IS_PARAM_SPEC_DOUBLE (spec)) {
    const GParamSpecDouble *range = G_PARAM_SPEC_DOUBLE (spec);

    g_value_set_double (value,
        random_number (
            rand, range->minimum, range->maximum, range->default_value));
  } else if (G_IS_PARAM_SPEC_INT (spec)) {
    g_value_set_int (value, g_rand_int_range (rand, 0, most));
  } else if (G_IS_PARAM_SPEC_UINT (spec)) {
    g_value_set_uint (value, g_rand_int_range (rand, 0, most + 1));
  } else {
    return FALSE;
  }
  g_param_value_validate (spec, value);
  return TRUE;
}

static GstElement *
random_element (const Subject *subject, GRand *rand)
{
  GstElement *elements[] = { subject->convert, subject->convert,
    subject->encode, subject->preview, subject->dots_sink,
    subject->samples_sink };

  return PICK (rand, elements);
}

static gboolean
may_set (const Subject *subject, const GParamSpec *spec)
{
  if (g_str_equal (spec->name, "v-scan"))
    return subject->any_scan || subject->rough;
  return (spec->flags & G_PARAM_WRITABLE) &&
      (spec->flags & GST_PARAM_MUTABLE_PLAYING ||
          g_str_equal (spec->name, "qos"));
}

/* The properties are found by introspection, so a new one is tried too. */
static void
change_property (const Subject *subject, GRand *rand)
{
  GstElement *element = random_element (subject, rand);
  guint n_specs;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &n_specs);

  for (;;) {
    const gchar *name = specs[g_rand_int_range (rand, 0, n_specs)]->name;
    GParamSpec *spec =
        g_object_class_find_property (G_OBJECT_GET_CLASS (element), name);
    g_auto (GValue) value = G_VALUE_INIT;

    if (may_set (subject, spec) && random_value (spec, rand, &value)) {
      GST_INFO_OBJECT (element, "property %s", name);
      g_object_set_property (G_OBJECT (element), name, &value);
      return;
    }
  }
}

/* Reads all that an app's status display could. */
static void
look (const Subject *subject, GRand *rand)
{
  GstElement *element = random_element (subject, rand);
  guint n_specs;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &n_specs);
  g_autoptr (GstPad) pad = gst_element_get_static_pad (element, "sink");
  g_autoptr (GstQuery) latency = gst_query_new_latency ();
  g_autoptr (GstSample) picture = NULL;

  for (guint i = 0; i < n_specs; i++) {
    g_auto (GValue) value = G_VALUE_INIT;

    g_object_get_property (G_OBJECT (element), specs[i]->name, &value);
  }
  gst_caps_unref (gst_pad_query_caps (pad, NULL));
  gst_element_query (element, latency);
  if (element == subject->dots_sink && one_in (rand, 3))
    g_signal_emit_by_name (element, "snapshot", &picture);
}

void
do_random_operation (const Subject *subject, GRand *rand)
{
  static void (*const operations[]) (const Subject *, GRand *) = { change_state,
    change_state, change_state, seek, seek, change_caps, change_caps,
    change_panel, change_corners, change_property, change_property,
    change_property, change_property, change_property, change_property };

  PICK (rand, operations) (subject, rand);
  if (one_in (rand, 8))
    look (subject, rand);
}

void
restore_usable_settings (const Subject *subject)
{
  GstElement *scanners[] = { subject->encode, subject->dots_sink,
    subject->samples_sink };

  set_panel (subject, "lcx005bkb", NULL);
  g_object_set (subject->convert, "corners", NULL, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (scanners); i++)
    gst_util_set_object_arg (G_OBJECT (scanners[i]), "v-scan", "down");
}
