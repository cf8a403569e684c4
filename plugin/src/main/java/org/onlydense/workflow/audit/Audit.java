package org.onlydense.workflow.audit;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.UnreadFiles;
import org.onlydense.rom.BoundCheck;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.export.RunPlayback;
import org.onlydense.workflow.model.Losses;
import org.onlydense.workflow.model.ModelAtPoints;

/**
 * Every frame of a run's files beside what {@code reconstruct} would write for its time. Particles
 * are paired by id, or without ids by order, and nothing is lined up, shifted or projected.
 *
 * @param bounds the frames that were compared, and the errors of the fields that have a bound
 * @param differences a sentence for each other sign that the files are not the model's run
 * @param unbounded the modelled fields that have no bound and are not exact
 * @param beside what else is in the folder of an input that is not a folder, and was not checked
 */
public record Audit(
    BoundCheck bounds,
    List<String> differences,
    List<String> unbounded,
    Losses losses,
    List<String> beside) {
  /**
   * Compares files with the one of a model's runs that is nearest to them, and looks for files that
   * are not read.
   */
  public static Audit of(Model model, ParticleRun files, Progress progress) {
    Audit audit =
        of(
            model,
            model.runs().size() == 1 ? 0 : nearest(ModelAtPoints.of(model), files),
            files,
            progress);
    files.watch().requireUnchanged();
    List<String> unread = UnreadFiles.under(files);
    var folder =
        new Losses(
            List.of(),
            unread.isEmpty()
                ? List.of()
                : List.of("the folder has files that are not read: " + String.join(", ", unread)));
    return new Audit(
        audit.bounds,
        audit.differences,
        audit.unbounded,
        audit.losses.and(folder),
        UnreadFiles.beside(files));
  }

  /** Compares the frames alone with one of a model's runs. */
  public static Audit of(Model model, int run, ParticleRun files, Progress progress) {
    var findings = new Findings(model, run, files);
    RunPlayback playback = RunPlayback.of(ModelAtPoints.of(model), run);
    double[] times = files.times();
    for (int j = 0; j < times.length; j++) {
      if (model.runs().get(run).frameAt(times[j]).isPresent()) {
        new FrameComparison(findings, playback, j).compare();
      }
      progress.update("Comparing with the files", (j + 1.0) / times.length);
    }
    return findings.audit();
  }

  /** Judges by the last frame that each run shares with the files. */
  private static int nearest(ModelAtPoints view, ParticleRun files) {
    double[] times = files.times();
    double[] distances = new double[view.model().runs().size()];
    for (int run = 0; run < distances.length; run++) {
      FittedRun fitted = view.model().runs().get(run);
      OptionalInt last =
          IntStream.range(0, times.length).filter(j -> fitted.frameAt(times[j]).isPresent()).max();
      distances[run] = Double.POSITIVE_INFINITY;
      if (last.isPresent()) {
        var findings = new Findings(view.model(), run, files);
        new FrameComparison(findings, RunPlayback.of(view, run), last.getAsInt()).compare();
        distances[run] = findings.distance();
      }
    }
    return IntStream.range(0, distances.length)
        .boxed()
        .min(Comparator.comparingDouble(run -> distances[run]))
        .orElseThrow();
  }

  /** Tells whether the files are the model's run, or some of its frames, and within its bounds. */
  public boolean holds() {
    return bounds.holds() && differences.isEmpty();
  }

  /** Tells whether they are that run whole, and the model holds everything that is in them. */
  public boolean isComplete() {
    return holds()
        && bounds.otherFrames() == 0
        && bounds.frames() == bounds.storedFrames()
        && unbounded.isEmpty()
        && losses.isEmpty();
  }
}
