package org.onlydense.workflow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import org.onlydense.io.DirectoryLock;
import org.onlydense.io.FrameRange;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.TimeSource;
import org.onlydense.io.Written;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.follow.Journal;
import org.onlydense.workflow.follow.Timeline;
import org.onlydense.workflow.output.Outputs;
import org.onlydense.workflow.study.StudyFile;

/** Watches a run as it is written, and says when its solver may stop. */
final class FollowJob {
  /** A solver has this long to make its folder, or to put its files in order after a restart. */
  private static final Duration TO_START = Duration.ofSeconds(30);

  /** A last frame with fewer particles than the one before is whole after this long. */
  private static final Duration TO_FINISH = Duration.ofSeconds(30);

  /**
   * A solver that writes nothing for this long, beyond three of its longest pauses, has stopped.
   */
  private static final Duration LEAST_SILENCE = Duration.ofSeconds(10);

  private final FollowRequest request;
  private final Progress listener;
  private final Job job;
  private final String input;
  private final long started = System.nanoTime();
  private boolean listed;
  private Duration waitedForFiles = Duration.ZERO;
  private long listing;
  private long lastListing;
  private String saved = "";
  private String said = "";
  private String seen = "";
  private Duration silence = LEAST_SILENCE;
  private Duration waited = Duration.ZERO;

  FollowJob(FollowRequest request, Progress listener) {
    MeasureRequest.refuse(
        request.fit.inputs.size() != 1
            || Model.isNamed(request.fit.inputs.get(0))
            || StudyFile.isStudy(Path.of(request.fit.inputs.get(0))),
        "follow takes the files of one run");
    MeasureRequest.refuse(
        !request.settled && (request.within == null || !(request.within > 0)),
        "give --within a positive number of spacings, or --settled");
    MeasureRequest.refuse(
        !request.fit.reading.frames().equals(FrameRange.ALL), "--frames does not go with follow");
    MeasureRequest.refuse(
        request.settled && request.within != null, "give --within or --settled, not both");
    this.request = request;
    this.listener = listener;
    job = new Job(listener, request.fit.inputs);
    input = request.fit.inputs.get(0);
  }

  FollowResult run() throws IOException {
    request.fit.options.chooseDevice(listener);
    Path file = request.fit.file.resolveSibling("follow.json");
    var outputs = new Outputs(request.fit.inputs, request.fit.overwrite);
    try (DirectoryLock unused = DirectoryLock.acquire(file.resolveSibling(""))) {
      Outputs.Document document = outputs.document(file);
      Journal journal =
          Journal.open(
              file,
              Integer.toHexString(
                  (request.until + " " + request.settled + request.fit.reading).hashCode()));
      var judge = new FollowJudge(request, journal, outputs, job);
      while (true) {
        FollowResult result = look(journal, judge);
        String text = journal.json(result);
        if (!text.equals(saved)) {
          document.write(text);
          saved = text;
        }
        if (result.stop() || request.once || judge.hasEnded()) {
          return result;
        }
        if (!result.reason().equals(said)) {
          said = result.reason();
          listener.note("not yet: " + said);
        }
        pause();
      }
    }
  }

  private FollowResult look(Journal journal, FollowJudge judge) throws IOException {
    long before = System.nanoTime();
    Written written;
    List<Written.Entry> frames;
    try {
      written = ParticleRun.written(input, request.fit.reading);
      frames = whole(written, journal.current(written.frames()));
      listed = true;
      waitedForFiles = Duration.ZERO;
    } catch (InputException e) {
      if (!isEarly(e)) {
        throw e;
      }
      return new FollowResult(
          false, String.valueOf(e.getMessage()), 0, null, 0, null, job.remarks());
    }
    // One slow listing, such as the first, must not cause a long sleep.
    long took = System.nanoTime() - before;
    listing = Math.min(took, lastListing);
    lastListing = took;
    if (frames.size() > 2 && written.timeSource() == TimeSource.NUMBER) {
      throw new InputException(
          input,
          "states no times, so --until means nothing; give the time between frames with --dt");
    }
    journal.keep(frames);
    try {
      var run = new Timeline(frames, request.until);
      return judge.of(run, request.once || fallsQuiet(run));
    } catch (InputException | DataException e) {
      // A restart may have changed the files under us.
      if (isUnchanged(frames)) {
        throw e;
      }
      return new FollowResult(
          false, "the files are being written again", 0, null, 0, null, job.remarks());
    }
  }

  /** Leaves out the last of the frames that count, if it is still being written. */
  private List<Written.Entry> whole(Written all, List<Written.Entry> frames) {
    Written.Entry last = frames.get(frames.size() - 1);
    // After a restart, the frame that is being written is not the last on the disk.
    boolean restarted = frames.size() < all.frames().size();
    Written.Ending ending =
        restarted
            ? ParticleRun.written(
                    input, request.fit.reading.withFrames(new FrameRange(0, last.number() + 1, 1)))
                .ending()
            : all.ending();
    boolean begun =
        switch (ending) {
          case WHOLE -> false;
          case DAMAGED -> true;
          case UNLISTED -> restarted;
          case SMALLER, SHORT -> last.modified().plus(TO_FINISH).isAfter(Instant.now());
        };
    return frames.subList(0, frames.size() - (begun ? 1 : 0));
  }

  /** Tells, once for each silence, that the solver seems to have stopped short of the end. */
  private boolean fallsQuiet(Timeline run) {
    String version = Journal.version(run.frames());
    if (!version.equals(seen)) {
      seen = version;
      silence = LEAST_SILENCE.plus(run.longestPause().multipliedBy(3));
      waited = Duration.ZERO;
    }
    boolean quiet = waited.compareTo(silence) > 0;
    silence = quiet ? ChronoUnit.FOREVER.getDuration() : silence;
    return quiet;
  }

  /** Tells a solver that has not got far enough from an input that is wrong. */
  private boolean isEarly(InputException e) {
    return e.mayBeUnfinished()
        || (!request.once
            && (listed || !Files.exists(Path.of(input)))
            && waitedForFiles.compareTo(TO_START) < 0);
  }

  private boolean isUnchanged(List<Written.Entry> frames) {
    try {
      List<Written.Entry> now = ParticleRun.written(input, request.fit.reading).frames();
      return now.size() >= frames.size()
          && Journal.version(now.subList(0, frames.size())).equals(Journal.version(frames));
    } catch (InputException e) {
      return false;
    }
  }

  /**
   * A look is late by at most a fiftieth of the time so far, and listing takes at most a fiftieth
   * of a core.
   */
  private void pause() {
    long nanos =
        Math.max(
            Duration.ofMillis(200).toNanos(),
            Math.max((System.nanoTime() - started) / 50, 50 * listing));
    waited = waited.plusNanos(nanos);
    waitedForFiles = waitedForFiles.plusNanos(nanos);
    long end = System.nanoTime() + nanos;
    while (System.nanoTime() < end) {
      if (listener.isCancelled() || Thread.currentThread().isInterrupted()) {
        throw new CancellationException();
      }
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
  }
}
