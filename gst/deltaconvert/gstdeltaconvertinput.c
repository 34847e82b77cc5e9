/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertinput.h"

#include "gstdeltaconvertdrm.h"

/* The video library drops a chroma site that comes without a colorimetry, and
 * gives none to a colorimetry that comes without one. */
static void
read_chroma_site (const GstStructure *structure, GstVideoInfo *info)
{
  const gchar *name = gst_structure_get_string (structure, "chroma-site");
  GstVideoInfo plain;

  info->chroma_site = name != NULL ? gst_video_chroma_site_from_string (name)
                                   : GST_VIDEO_CHROMA_SITE_UNKNOWN;
  if (info->chroma_site == GST_VIDEO_CHROMA_SITE_UNKNOWN &&
      gst_video_info_set_format (
          &plain, GST_VIDEO_INFO_FORMAT (info), info->width, info->height))
    info->chroma_site = plain.chroma_site;
}

gboolean
gst_delta_input_read_caps (
    const GstCaps *caps, GstVideoInfo *info, SlcdSource *source, GError **error)
{
  const GstStructure *structure = gst_caps_get_structure (caps, 0);
  gint width = 0, height = 0;

  gst_structure_get_int (structure, "width", &width);
  gst_structure_get_int (structure, "height", &height);
  if (!slcd_source_check_size (width, height, error))
    return FALSE;
  if (!gst_delta_drm_read_caps (info, caps)) {
    g_set_error_literal (error, SLCD_ERROR, SLCD_ERROR_INVALID,
        "The input's caps do not describe video. Give a format, a width and a "
        "height.");
    return FALSE;
  }
  read_chroma_site (structure, info);
  /* The library's guess by size suits the matrix, but would give a small
   * picture other colours than a large one. */
  if (!gst_structure_has_field (structure, "colorimetry"))
    info->colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_UNKNOWN;
  if (!slcd_source_init (source, info, error))
    return FALSE;
  source->hdr = slcd_hdr_from_caps (caps, info);
  return TRUE;
}

static gboolean
refuse_short (
    GstBuffer *buffer, const GstVideoInfo *info, guint64 needed, GError **error)
{
  g_set_error (error, SLCD_ERROR, SLCD_ERROR_INVALID,
      "A buffer is too short: it has %" G_GSIZE_FORMAT " bytes, and a %s frame "
      "of %d x %d takes %" G_GUINT64_FORMAT ". Make the caps match the data, "
      "and send one whole frame in each buffer; from a file, use "
      "rawvideoparse.",
      gst_buffer_get_size (buffer), GST_VIDEO_INFO_NAME (info), info->width,
      info->height, needed);
  return FALSE;
}

static gboolean
refuse_layout (const GstVideoInfo *info, GError **error)
{
  g_set_error (error, SLCD_ERROR, SLCD_ERROR_INVALID,
      "A buffer's video meta does not describe a readable %s frame of %d x %d, "
      "as its caps do. Correct the meta at the source.",
      GST_VIDEO_INFO_NAME (info), info->width, info->height);
  return FALSE;
}

/* A meta may describe a larger frame, of which the caps give the visible part.
 * For a field alone, some give the frame's height and some the field's. */
static gboolean
apply_meta (SlcdSource *source, const GstVideoMeta *meta,
    const GstVideoInfo *info, GError **error)
{
  if ((meta->format != GST_VIDEO_INFO_FORMAT (info) &&
          !gst_delta_drm_is_opaque (meta->format)) ||
      meta->n_planes != GST_VIDEO_INFO_N_PLANES (info) ||
      (gint) meta->width < info->width ||
      (gint) meta->height < (gint) GST_VIDEO_INFO_FIELD_HEIGHT (info))
    return refuse_layout (info, error);
  source->width = (gint) meta->width;
  source->height = MAX ((gint) meta->height, info->height);
  return slcd_source_check_size (source->width, source->height, error);
}

/* A rectangle that misses the frame is no crop at all. */
static void
apply_crop (SlcdSource *source, const GstVideoCropMeta *crop)
{
  if (crop == NULL || crop->width == 0 || crop->height == 0 ||
      crop->x >= (guint) source->width || crop->y >= (guint) source->height)
    return;
  source->crop = (GstVideoRectangle){ (gint) crop->x, (gint) crop->y,
    (gint) MIN (crop->width, source->width - crop->x),
    (gint) MIN (crop->height, source->height - crop->y) };
}

/* A meta's own way of mapping comes first, as only it may be able to reach the
 * memory. The usual one maps just the memory in which the plane starts. */
static gboolean
map_by_meta (GstDeltaInput *input, guint plane)
{
  SlcdPlanes *planes = &input->picture.planes;
  GstMapInfo *map = &input->maps[plane];
  gint64 from, to;

  if (!gst_video_meta_map (input->meta, plane, map, &planes->data[plane],
          &planes->stride[plane], GST_MAP_READ))
    return FALSE;
  gint64 start = (gintptr) planes->data[plane] - (gintptr) map->data;

  if (slcd_planes_span (planes, (gint) plane, &from, &to) &&
      (map->data == NULL ||
          (start + from >= 0 && start + to <= (gint64) map->size)))
    return TRUE;
  gst_video_meta_unmap (input->meta, plane, map);
  return FALSE;
}

/* Only a plane that is split among memories is copied. */
static gboolean
map_by_offset (
    GstDeltaInput *input, guint plane, const GstVideoInfo *info, GError **error)
{
  const GstVideoMeta *meta = input->meta;
  SlcdPlanes *planes = &input->picture.planes;
  guint64 offset = meta != NULL ? meta->offset[plane] : info->offset[plane];
  guint first, n_memories;
  gint64 from, to;
  gsize skip;

  planes->stride[plane] =
      meta != NULL ? meta->stride[plane] : info->stride[plane];
  if (!slcd_planes_span (planes, (gint) plane, &from, &to) ||
      offset > G_MAXINT64 || offset < (guint64) -from)
    return refuse_layout (info, error);
  if (offset + to > gst_buffer_get_size (input->buffer))
    return refuse_short (input->buffer, info, offset + to, error);

  if (!gst_buffer_find_memory (input->buffer, offset + from, to - from, &first,
          &n_memories, &skip) ||
      !gst_buffer_map_range (input->buffer, first, (gint) n_memories,
          &input->maps[plane], GST_MAP_READ)) {
    g_set_error_literal (error, SLCD_ERROR, SLCD_ERROR_UNSUPPORTED,
        "A buffer's memory can't be read by the processor. Have the source "
        "use system memory, or put a download element in front.");
    return FALSE;
  }
  planes->data[plane] = input->maps[plane].data + skip - from;
  return TRUE;
}

gboolean
gst_delta_input_map (GstDeltaInput *input, GstBuffer *buffer,
    const GstVideoInfo *info, const SlcdSource *source, SlcdRows rows,
    GError **error)
{
  GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);
  SlcdPicture *picture = &input->picture;

  *input = (GstDeltaInput){
    .picture.source = *source, .buffer = buffer, .meta = meta
  };
  if (meta == NULL && gst_buffer_get_size (buffer) < info->size)
    return refuse_short (buffer, info, info->size, error);
  if (meta != NULL && !apply_meta (&picture->source, meta, info, error))
    return FALSE;
  apply_crop (&picture->source, gst_buffer_get_video_crop_meta (buffer));

  gint height = picture->source.height;

  picture->field_alone =
      info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;
  if (picture->field_alone)
    height = MAX ((height + (rows == SLCD_ROWS_TOP_FIELD)) / 2, 1);
  picture->planes = (SlcdPlanes){
    .format = info->finfo, .width = picture->source.width, .height = height
  };

  for (; input->n_mapped < info->finfo->n_planes; input->n_mapped++) {
    guint plane = input->n_mapped;

    input->by_meta[plane] = meta != NULL && map_by_meta (input, plane);
    if (!input->by_meta[plane] && !map_by_offset (input, plane, info, error)) {
      gst_delta_input_unmap (input);
      return FALSE;
    }
  }
  return TRUE;
}

void
gst_delta_input_unmap (GstDeltaInput *input)
{
  for (guint plane = 0; plane < input->n_mapped; plane++) {
    if (input->by_meta[plane])
      gst_video_meta_unmap (input->meta, plane, &input->maps[plane]);
    else
      gst_buffer_unmap (input->buffer, &input->maps[plane]);
  }
  input->n_mapped = 0;
}
