/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "refresh.h"

#include "messages.h"
#include "round.h"

#define MOST_FIELDS_DRAINED 60

/* What another thread wants done between two fields. */
typedef struct
{
  gpointer (*func) (LcdRefresh *refresh);
  gpointer result;
  gboolean is_done;
} Job;

/* Under the lock, which it lets go of meanwhile. It does one job and sends one
 * field, so that neither kind keeps the other waiting. FALSE if it did nothing.
 */
static gboolean
use_device (LcdRefresh *refresh, gboolean may_send)
{
  if (refresh->is_in_use)
    return FALSE;
  refresh->is_in_use = TRUE;

  Job *job = g_queue_pop_head (&refresh->jobs);
  if (job != NULL) {
    g_mutex_unlock (&refresh->lock);
    job->result = job->func (refresh);
    g_mutex_lock (&refresh->lock);
    job->is_done = TRUE;
    g_cond_broadcast (&refresh->changed);
  }

  gboolean sends = may_send && lcd_round_claim (refresh);
  if (sends) {
    g_mutex_unlock (&refresh->lock);
    lcd_round_play (refresh);
    g_mutex_lock (&refresh->lock);
  }
  refresh->is_in_use = FALSE;
  return job != NULL || sends;
}

static gpointer
run (gpointer data)
{
  LcdRefresh *refresh = data;

  g_mutex_lock (&refresh->lock);
  while (refresh->is_open || !g_queue_is_empty (&refresh->jobs)) {
    /* While a recording is owed fields, the thread that asked does the jobs. */
    if (refresh->fields_owed == 0 &&
        use_device (refresh, refresh->status.pace != SLCD_PACE_STREAM))
      g_cond_broadcast (&refresh->changed);
    else
      g_cond_wait (&refresh->changed, &refresh->lock);
  }
  g_mutex_unlock (&refresh->lock);
  return NULL;
}

static gpointer
snapshot_job (LcdRefresh *refresh)
{
  SlcdDevice *device = slcd_scanout_device (refresh->scanout);

  return device->ops->snapshot != NULL ? device->ops->snapshot (device) : NULL;
}

/* Under the lock, which it lets go of meanwhile. */
static void
borrow_device_for (LcdRefresh *refresh, Job *job)
{
  refresh->is_lent = TRUE;
  g_mutex_unlock (&refresh->lock);
  job->result = job->func (refresh);
  g_mutex_lock (&refresh->lock);
  refresh->is_lent = FALSE;
  job->is_done = TRUE;
  g_cond_broadcast (&refresh->changed);
}

/* Has the thread call the function, and returns its result. NULL if no device
 * is open. */
static gpointer
do_job (LcdRefresh *refresh, gpointer (*func) (LcdRefresh *refresh))
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);
  Job job = { .func = func };

  if (!refresh->is_open)
    return NULL;
  g_queue_push_tail (&refresh->jobs, &job);
  if (refresh->alarm != NULL)
    gst_clock_id_unschedule (refresh->alarm);
  g_cond_broadcast (&refresh->changed);

  while (!job.is_done) {
    /* This may even be the thread itself, in the handler of a message. */
    gboolean may_borrow =
        func == snapshot_job && refresh->is_posting && !refresh->is_lent;

    if (may_borrow && g_queue_remove (&refresh->jobs, &job))
      borrow_device_for (refresh, &job);
    else
      g_cond_wait (&refresh->changed, &refresh->lock);
  }
  return job.result;
}

LcdRefresh *
lcd_refresh_new (GstElement *element)
{
  LcdRefresh *refresh = g_new0 (LcdRefresh, 1);

  refresh->element = element;
  refresh->settings = SLCD_SETTINGS_DEFAULT;
  g_mutex_init (&refresh->lock);
  g_cond_init (&refresh->changed);
  return refresh;
}

void
lcd_refresh_free (LcdRefresh *refresh)
{
  lcd_refresh_close (refresh);
  gst_clear_object (&refresh->pipeline_clock);
  g_mutex_clear (&refresh->lock);
  g_cond_clear (&refresh->changed);
  g_free (refresh);
}

gboolean
lcd_refresh_open (LcdRefresh *refresh, const gchar *name)
{
  g_autoptr (GError) error = NULL;
  SlcdDevice *device = slcd_device_open (name, &refresh->report, &error);

  if (device == NULL) {
    slcd_report_clear (&refresh->report);
    lcd_post_error (refresh->element, error);
    return FALSE;
  }
  refresh->scanout = slcd_scanout_new (device);
  lcd_round_publish (refresh, NULL);

  g_mutex_lock (&refresh->lock);
  refresh->queue = (LcdQueue){ .delay = refresh->status.delay };
  refresh->is_open = TRUE;
  refresh->thread = g_thread_new ("lcd-refresh", run, refresh);
  g_mutex_unlock (&refresh->lock);
  return TRUE;
}

void
lcd_refresh_close (LcdRefresh *refresh)
{
  lcd_refresh_stop (refresh);

  g_mutex_lock (&refresh->lock);
  GThread *thread = refresh->thread;
  refresh->is_open = FALSE;
  refresh->status.depth = 0;
  refresh->status.is_slow = FALSE;
  refresh->status.delay = 0;
  g_cond_broadcast (&refresh->changed);
  g_mutex_unlock (&refresh->lock);
  if (thread == NULL)
    return;

  g_thread_join (thread);
  g_clear_pointer (&refresh->scanout, slcd_scanout_free);
  slcd_report_clear (&refresh->report);
  g_mutex_lock (&refresh->lock);
  refresh->thread = NULL;
  g_mutex_unlock (&refresh->lock);
}

LcdStatus
lcd_refresh_status (LcdRefresh *refresh)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);
  LcdStatus status = refresh->status;

  status.frames = refresh->queue.fates;
  status.is_settled = refresh->on_glass == refresh->handed_over;
  return status;
}

void
lcd_refresh_set_settings (LcdRefresh *refresh, const SlcdSettings *settings)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);

  refresh->settings = *settings;
  refresh->handed_over++;
}

void
lcd_refresh_set_clock (LcdRefresh *refresh, GstClock *clock)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);

  gst_object_replace (
      (GstObject **) &refresh->pipeline_clock, GST_OBJECT_CAST (clock));
}

void
lcd_refresh_set_unlocked (LcdRefresh *refresh, gboolean unlocked)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);

  refresh->is_unlocked = unlocked;
  g_cond_broadcast (&refresh->changed);
}

gboolean
lcd_refresh_submit (LcdRefresh *refresh, SlcdStreamFrame *frame, LcdTimes times)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);

  refresh->is_prompt = GST_CLOCK_TIME_IS_VALID (times.ready);
  if (refresh->is_prompt && refresh->settings.genlock)
    slcd_genlock_note_frame (
        &refresh->genlock, (gint64) times.ready, frame->stream.mode->field_hz);
  else
    slcd_genlock_reset (
        &refresh->genlock, "genlock is off, or not for these frames");
  lcd_queue_push (&refresh->queue, frame, times, ++refresh->handed_over);
  if (refresh->alarm == NULL) {
    g_autoptr (GstClock) system_clock = gst_system_clock_obtain ();

    refresh->alarm = gst_clock_new_single_shot_id (system_clock, 0);
  }
  if (refresh->status.pace != SLCD_PACE_STREAM)
    g_cond_broadcast (&refresh->changed);
  return !refresh->has_failed;
}

GstFlowReturn
lcd_refresh_record (LcdRefresh *refresh, guint64 *fields)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);

  refresh->fields_owed += *fields;
  while (refresh->fields_owed > 0 && !refresh->has_failed &&
      !refresh->is_unlocked) {
    if (!use_device (refresh, TRUE))
      g_cond_wait (&refresh->changed, &refresh->lock);
  }

  *fields = refresh->fields_owed;
  refresh->fields_owed = 0;
  if (!g_queue_is_empty (&refresh->jobs))
    g_cond_broadcast (&refresh->changed);
  if (refresh->has_failed)
    return GST_FLOW_ERROR;
  return *fields > 0 ? GST_FLOW_FLUSHING : GST_FLOW_OK;
}

void
lcd_refresh_drain (LcdRefresh *refresh, gint64 patience_us)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);
  guint64 handed_over = refresh->handed_over;
  guint64 last_round = refresh->rounds + MOST_FIELDS_DRAINED;

  if (refresh->status.pace == SLCD_PACE_STREAM ||
      refresh->thread == g_thread_self ())
    return;
  while (refresh->alarm != NULL && !refresh->is_unlocked &&
      !refresh->has_failed && refresh->on_glass < handed_over &&
      refresh->rounds < last_round) {
    /* Hardware keeps its own time, and no call to it blocks for good. */
    if (!g_cond_wait_until (&refresh->changed, &refresh->lock,
            g_get_monotonic_time () + patience_us) &&
        (refresh->status.pace == SLCD_PACE_CLOCK || refresh->is_posting))
      break;
  }
}

static gpointer
finish_job (LcdRefresh *refresh)
{
  SlcdDevice *device = slcd_scanout_device (refresh->scanout);
  GError *error = NULL;

  if (device->ops->finish != NULL)
    device->ops->finish (device, &error);
  gboolean is_good = error == NULL;
  lcd_round_publish (refresh, error);
  return GINT_TO_POINTER (is_good);
}

gboolean
lcd_refresh_finish (LcdRefresh *refresh)
{
  return do_job (refresh, finish_job) != NULL;
}

GstSample *
lcd_refresh_snapshot (LcdRefresh *refresh)
{
  return do_job (refresh, snapshot_job);
}

void
lcd_refresh_flush (LcdRefresh *refresh)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&refresh->lock);

  lcd_queue_flush (&refresh->queue, FALSE);
}

static gpointer
stop_job (LcdRefresh *refresh)
{
  GError *error = NULL;

  slcd_scanout_stop (refresh->scanout, &error);
  lcd_round_publish (refresh, error);
  refresh->pacer = (SlcdPacer){ 0 };
  refresh->field_is_planned = FALSE;
  refresh->field_hz = 0;

  g_mutex_lock (&refresh->lock);
  lcd_queue_flush (&refresh->queue, TRUE);
  slcd_genlock_reset (&refresh->genlock, "the stream is stopped");
  g_clear_pointer (&refresh->alarm, gst_clock_id_unref);
  refresh->fields_owed = 0;
  refresh->has_failed = FALSE;
  g_mutex_unlock (&refresh->lock);
  return NULL;
}

void
lcd_refresh_stop (LcdRefresh *refresh)
{
  do_job (refresh, stop_job);
}
