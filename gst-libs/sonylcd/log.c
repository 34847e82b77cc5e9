/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "log.h"

static const struct
{
  const gchar *name, *description;
} layers[SLCD_N_LOGS] = {
  [SLCD_LOG_PANEL] = { "sonylcd-panel", "Finding and reading panel files" },
  [SLCD_LOG_RESAMPLE] = { "sonylcd-resample",
      "Filter plans, kernels and tone mapping" },
  [SLCD_LOG_ENCODE] = { "sonylcd-encode", "Dots to volts" },
  [SLCD_LOG_TIMING] = { "sonylcd-timing", "Pin programs" },
  [SLCD_LOG_GLASS] = { "sonylcd-glass", "The virtual panel" },
  [SLCD_LOG_REFRESH] = { "sonylcd-refresh", "Which frame goes to which field" },
  [SLCD_LOG_SCANOUT] = { "sonylcd-scanout",
      "Runs, overdrive and the DC guard" },
  [SLCD_LOG_DEVICE] = { "sonylcd-device", "Choosing a device, and recordings" },
  [SLCD_LOG_BOARD] = { "sonylcd-board", "A board's states and recoveries" },
  [SLCD_LOG_PACKETS] = { "sonylcd-packets", "Packets to and from a board" },
  [SLCD_LOG_LINK] = { "sonylcd-link", "SPI and USB transfers" },
  [SLCD_LOG_HAT] = { "sonylcd-hat", "The HAT's identity, FPGA, GPIO and I2C" },
  [SLCD_LOG_FL2K] = { "sonylcd-fl2k", "The FL2000 dongle" },
};

/* Each plugin has its own copy of this. GStreamer gives both the same category
 * for one name. */
static GstDebugCategory *categories[SLCD_N_LOGS];

void
slcd_log_init (void)
{
  static gsize once;

  if (!g_once_init_enter (&once))
    return;
  for (gsize i = 0; i < SLCD_N_LOGS; i++)
    GST_DEBUG_CATEGORY_INIT (
        categories[i], layers[i].name, 0, layers[i].description);
  g_once_init_leave (&once, 1);
}

GstDebugCategory *
slcd_log (SlcdLog layer)
{
  slcd_log_init ();
  return categories[layer];
}
