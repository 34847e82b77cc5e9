/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "eepromfile.h"

#include <errno.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <sonylcd/device/link/link.h>
#include <sonylcd/panel/text.h>
#include <stdio.h>
#include <unistd.h>

#define GROUP "ft232h-eeprom"
#define FORMAT 1

static gchar *
checksum_text (const Eeprom *eeprom)
{
  return g_strdup_printf (
      "%08x", libdeflate_crc32 (0, eeprom->bytes, EEPROM_SIZE));
}

static gchar *
to_text (const Eeprom *eeprom, const gchar *chip)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autoptr (GString) hex = g_string_new (NULL);
  g_autofree gchar *checksum = checksum_text (eeprom);

  for (gsize i = 0; i < EEPROM_SIZE; i++)
    g_string_append_printf (hex, "%02x", eeprom->bytes[i]);
  g_key_file_set_integer (file, GROUP, "format", FORMAT);
  g_key_file_set_string (file, GROUP, "chip", chip);
  g_key_file_set_string (file, GROUP, "bytes", hex->str);
  g_key_file_set_string (file, GROUP, "crc32", checksum);
  return g_key_file_to_data (file, NULL, NULL);
}

/* Returns 0 or an errno value. */
static int
write_new_file (const gchar *path, const gchar *text)
{
  g_autofree gchar *folder = g_path_get_dirname (path);
  FILE *file = fopen (path, "wxe");
  int cause = 0, fd;

  if (file == NULL)
    return errno;
  if (fputs (text, file) == EOF || fflush (file) != 0 ||
      fsync (fileno (file)) != 0)
    cause = errno;
  if (fclose (file) != 0 && cause == 0)
    cause = errno;
  if (cause != 0) {
    unlink (path);
    return cause;
  }
  fd = open (folder, O_RDONLY | O_CLOEXEC);
  if (fd >= 0) {
    fsync (fd);
    close (fd);
  }
  return 0;
}

gchar *
eeprom_file_save (
    const Eeprom *eeprom, const gchar *chip, const gchar *path, GError **error)
{
  g_autofree gchar *text = to_text (eeprom, chip), *name = NULL;
  g_autofree gchar *stem = g_strcanon (
      g_strdup (chip), G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-.", '_');
  guint number = 0;
  int cause;

  do {
    g_free (name);
    name = path != NULL
        ? g_strdup (path)
        : g_strdup_printf ("ft232h-%s-%u.eeprom", stem, ++number);
    cause = write_new_file (name, text);
  } while (cause == EEXIST && path == NULL);

  if (cause == 0)
    return g_steal_pointer (&name);
  slcd_link_fail (error, GST_RESOURCE_ERROR_OPEN_WRITE,
      "The copy \"%s\" can't be saved: %s. The chip is unchanged. Give --copy "
      "a new file in a folder that you may write.",
      name, g_strerror (cause));
  return NULL;
}

static gboolean
from_hex (Eeprom *eeprom, const gchar *hex)
{
  for (gsize i = 0; i < EEPROM_SIZE; i++, hex += 2) {
    if (!g_ascii_isxdigit (hex[0]) || !g_ascii_isxdigit (hex[1]))
      return FALSE;
    eeprom->bytes[i] =
        g_ascii_xdigit_value (hex[0]) << 4 | g_ascii_xdigit_value (hex[1]);
  }
  return *hex == '\0';
}

static gchar *
get_word (GKeyFile *file, const gchar *key)
{
  gchar *value = g_key_file_get_value (file, GROUP, key, NULL);

  return value != NULL ? g_strstrip (value) : g_strdup ("");
}

gboolean
eeprom_file_load (Eeprom *eeprom, const gchar *path, GError **error)
{
  g_autoptr (GBytes) bytes = slcd_text_read_file (path, error);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autofree gchar *text = NULL, *hex = NULL, *stated = NULL, *found = NULL;
  gint format = 0;

  if (bytes == NULL)
    return FALSE;
  text = slcd_text_decode (
      g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), path, NULL);
  if (text != NULL && g_key_file_load_from_data (file, text, -1, 0, NULL))
    format = g_key_file_get_integer (file, GROUP, "format", NULL);
  if (format == 0)
    return slcd_link_fail (error, GST_RESOURCE_ERROR_READ,
        "\"%s\" is not a copy of an EEPROM. Name a file that \"sonylcd "
        "provision\" saved.",
        path);
  if (format != FORMAT)
    return slcd_link_fail (error, GST_RESOURCE_ERROR_READ,
        "\"%s\" has format %d, and this sonylcd reads format %d. Use the "
        "version that saved it.",
        path, format, FORMAT);

  hex = get_word (file, "bytes");
  stated = get_word (file, "crc32");
  if (from_hex (eeprom, hex))
    found = checksum_text (eeprom);
  if (found == NULL || g_ascii_strcasecmp (stated, found) != 0)
    return slcd_link_fail (error, GST_RESOURCE_ERROR_READ,
        "\"%s\" was cut off or changed: its bytes do not match its checksum. "
        "Use another copy.",
        path);
  return TRUE;
}
