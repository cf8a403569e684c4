package org.onlydense.workflow;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.PeriodicBox;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.PathNames;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.measure.StudyFacts;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Normalization;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.Reporter;

/** The progress of one job: it keeps the notes and warnings for the result, and stops when told. */
final class Job implements Progress {
  private final Progress listener;
  private final Thread owner = Thread.currentThread();
  private final List<String> paths;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();

  private Labels labels = Labels.NONE;

  Job(Progress listener, List<String> inputs) {
    this.listener = listener;
    paths = new ArrayList<>(inputs);
  }

  @Override
  public void update(String stage, double fraction) {
    if (listener.isCancelled() || owner.isInterrupted()) {
      throw new CancellationException();
    }
    listener.update(stage, fraction);
  }

  @Override
  public synchronized void note(String text) {
    String message = labels.worded(text);
    if (notes.add(message)) {
      listener.note(message);
    }
  }

  @Override
  public synchronized void warn(String text) {
    String message = labels.worded(text);
    if (warnings.add(message)) {
      listener.warn(message);
    }
  }

  /** Adds the paths of a model's runs to those that the remarks shorten, and takes its words. */
  Job naming(Model model) {
    return naming(model.runs().stream().map(FittedRun::name).toList(), Labels.of(model));
  }

  Job naming(StudyFacts study) {
    return naming(study.runs().stream().map(StudyFacts.Listed::input).toList(), study.labels());
  }

  synchronized Job naming(List<String> inputs, Labels words) {
    paths.addAll(inputs);
    // One run of a study keeps the study's words.
    labels = words.equals(Labels.NONE) ? labels : words;
    return this;
  }

  synchronized Labels labels() {
    return labels;
  }

  synchronized Remarks remarks() {
    PathNames names = PathNames.of(paths);
    return new Remarks(
        warnings.stream().map(names::shorten).toList(),
        notes.stream().map(names::shorten).toList());
  }

  /** Ends a report with all that has been said so far. */
  Report report(Reporter reporter) throws IOException {
    Remarks remarks = remarks();
    return reporter.report(remarks.warnings(), remarks.notes());
  }

  /** Opens a run whose particles can be followed, and takes its notes. */
  ParticleRun open(String input, ReadOptions options) {
    ParticleRun run = ParticleRun.open(input, options);
    run.onNote(this::note);
    return run;
  }

  /**
   * Opens a run that a model is to be applied to. The model's box holds unless another is given.
   */
  ParticleRun open(String input, ReadOptions given, Model model) {
    // In a lone frame of points, fields named u and v would be taken for a velocity.
    ReadOptions options =
        given.velocity() == null && !Fields.of(model.fields()).moves()
            ? given.withVelocity(ReadOptions.NONE)
            : given;
    PeriodicBox box = Normalization.of(model).box();
    // Only files can state a sheared box, and then they do.
    boolean upright = box.isPeriodic() && Arrays.stream(box.slopes()).allMatch(slope -> slope == 0);
    return open(
        input,
        upright && options.periods().isEmpty()
            ? options.withPeriods(
                Arrays.stream(box.periods()).boxed().toList(),
                Arrays.stream(box.origin()).boxed().toList())
            : options);
  }

  /** A user who asks for every field may delete the run, so no frame can go unchecked. */
  static ReadOptions checked(ReadOptions options, List<String> fields) {
    return fields.contains("all") ? options.withAllChecked() : options;
  }
}
