package org.onlydense.workflow;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.Reporter;
import org.onlydense.workflow.report.RunSummary;

/**
 * Every job of OnlyDense. The command line, batches and ParaView get their answers here, so a
 * program gets the same numbers and the same {@link Remarks}.
 *
 * <p>A job tells its {@link Progress} how far it is. If that {@linkplain Progress#isCancelled is
 * cancelled}, or the thread is interrupted, it throws a {@code CancellationException} and leaves no
 * half-written file. Bad input is an {@code InputException} or a {@code DataException}, whose
 * message is meant for the user.
 */
public final class Workflow {
  private Workflow() {}

  /** Learns a model of a run, several runs or a study, and saves it. */
  public static FitResult fit(FitRequest request, Progress progress) throws IOException {
    return new FitJob(request, new Job(progress, request.inputs)).run();
  }

  /**
   * Watches a run that is being written, keeps its model, and returns when its solver may stop or
   * has ended; with {@code once}, at once.
   */
  public static FollowResult follow(FollowRequest request, Progress progress) throws IOException {
    return new FollowJob(request, progress).run();
  }

  /** Says how a run's files are understood, even if they cannot be fitted. */
  public static RunSummary describeRun(String input, ReadOptions reading) {
    try (ParticleRun run = ParticleRun.examine(input, reading)) {
      return RunSummary.of(run);
    }
  }

  /** Says what a model holds, and how it scored at its fit. */
  public static Report describeModel(Path file) throws IOException {
    Model model = Model.read(file);
    return new Reporter(model, file)
        .happened(Happenings.of(model, file))
        .report(model.report().warnings(), List.of());
  }

  /** Measures a run's files, a model's run or a predicted design. */
  public static MeasureResult measure(MeasureRequest request, Progress progress) {
    return new MeasureJob(request, new Job(progress, List.of(request.input))).run();
  }

  /**
   * Follows some particles of a run's files, a model's run with its forecast, or a predicted
   * design.
   */
  public static TrackResult track(TrackRequest request, Progress progress) {
    return new TrackJob(request, new Job(progress, List.of(request.source.input))).run();
  }

  /** Numbers the fragments in one frame of a run's files, which is counted from 0. */
  public static FragmentNumbers fragments(MeasureRequest request, int frame, Progress progress) {
    return FragmentNumbers.of(request, frame, new Job(progress, List.of(request.input)));
  }

  /** Writes a forecast of a run, or a design that was never simulated. */
  public static FramesResult predict(FramesRequest request, Progress progress) throws IOException {
    return new PredictJob(request, Model.read(request.model), new Job(progress, request.inputs()))
        .run();
  }

  /** Writes a model's version of its own run, with its forecast if asked, or of another run. */
  public static FramesResult export(FramesRequest request, Progress progress) throws IOException {
    return new ExportJob(request, Model.read(request.model), new Job(progress, request.inputs()))
        .frames();
  }

  /**
   * Writes a model's modes, one a time step, with {@code shares.csv} and {@code coefficients.csv}.
   */
  public static FramesResult modes(FramesRequest request, Progress progress) throws IOException {
    return new ExportJob(request, Model.read(request.model), new Job(progress, request.inputs()))
        .modes();
  }

  /** Rewrites a run as one series, with its values and types unchanged. */
  public static FramesResult convert(ConvertRequest request, Progress progress) throws IOException {
    return new ConvertJob(request, new Job(progress, List.of(request.input))).run();
  }

  /** Scores a model on a run, and checks whether it can replace the files. */
  public static EvaluateResult evaluate(EvaluateRequest request, Progress progress)
      throws IOException {
    return new EvaluateJob(
            request, new Job(progress, List.of(request.model().toString(), request.run().input())))
        .run();
  }

  /** Finds where an outcome changes, from a study's runs or a table of shots. */
  public static LimitResult limit(LimitRequest request, Progress progress) {
    List<String> inputs =
        Stream.of(request.input, request.tests, request.reference)
            .filter(Objects::nonNull)
            .map(Path::toString)
            .toList();
    return new LimitJob(request, new Job(progress, inputs)).run();
  }

  /** Finds a study's best design under limits. */
  public static OptimizeResult optimize(OptimizeRequest request, Progress progress) {
    return new OptimizeJob(request, new Job(progress, List.of(request.study.file.toString())))
        .run();
  }

  /** Names the designs to simulate next, or a first set. */
  public static SuggestResult suggest(SuggestRequest request, Progress progress) {
    StudySource study = request.study;
    return study == null
        ? SuggestJob.firstSet(request)
        : new SuggestJob(request, study, new Job(progress, List.of(study.file.toString()))).run();
  }
}
