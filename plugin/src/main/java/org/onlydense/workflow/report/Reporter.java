package org.onlydense.workflow.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.BoundCheck;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.PathNames;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.metrics.WorstError;
import org.onlydense.workflow.audit.Audit;
import org.onlydense.workflow.export.Drift;
import org.onlydense.workflow.export.ModeShares;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.measure.WallVerdict;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Losses;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.model.StoredParticles;
import org.onlydense.workflow.report.FieldErrors.FrameError;
import org.onlydense.workflow.report.FieldErrors.Worst;

/** Gathers what a job finds out about a model, beside what the model itself knows. */
public final class Reporter {
  private final Model model;
  private final Path file;
  private @Nullable String evaluated;
  private @Nullable Losses losses;
  private @Nullable Audit audit;
  private @Nullable Scored scored;
  private @Nullable Comparison comparison;
  private @Nullable Happened happened;
  private ForecastErrors.@Nullable Written written;

  private record Scored(ModelAtPoints view, Evaluation evaluation) {}

  public Reporter(Model model, Path file) {
    this.model = model;
    this.file = file;
    losses = Losses.of(model).orElse(null);
  }

  /** Turns to other files, for which the scores of the fit do not stand. */
  public Reporter evaluated(ParticleRun files, @Nullable Audit audit) {
    this.audit = audit;
    evaluated = files.source();
    losses = audit == null ? Losses.of(model, files) : audit.losses();
    return this;
  }

  /** Adds the scores on those files. */
  public Reporter scores(ModelAtPoints view, Evaluation evaluation) {
    scored = new Scored(view, evaluation);
    return this;
  }

  /** Measures a run and the model's version of the same frames. */
  public Reporter comparison(ModelAtPoints view, Run truth, Playback playback) {
    comparison = Comparison.of(view, truth, playback);
    return this;
  }

  public Reporter happened(Happened value) {
    happened = value;
    return this;
  }

  public Reporter drift(Optional<Drift> drift) {
    written = new ForecastErrors.Written(drift.orElse(null));
    return this;
  }

  public Report report(List<String> warnings, List<String> notes) throws IOException {
    Stream<String> own = Stream.concat(Stream.of(file.toString()), Stream.ofNullable(evaluated));
    PathNames paths =
        PathNames.of(Stream.concat(own, model.runs().stream().map(FittedRun::name)).toList());
    UnaryOperator<List<String>> brief = texts -> texts.stream().map(paths::shorten).toList();
    Attachments stored = Attachments.of(model);
    History first = model.runs().get(0).history();
    Parameters parameters = Parameters.of(model);
    Map<String, List<String>> choices = new LinkedHashMap<>();
    parameters.all().forEach(each -> choices.put(each.name(), each.choices()));
    choices.values().removeIf(List::isEmpty);
    List<Report.Input> runs = new ArrayList<>();
    List<Map<String, WallVerdict>> verdicts = WallVerdict.of(model);
    for (FittedRun run : model.runs()) {
      double[] design = parameters.values(run.history().parameters());
      runs.add(new Report.Input(paths.shorten(run.name()), design, verdicts.get(runs.size())));
    }
    FitReport fit = model.report();
    Map<String, String> settings = new LinkedHashMap<>(fit.settings());
    settings.replaceAll((option, value) -> paths.shorten(value));
    Map<String, FieldErrors> fields = new LinkedHashMap<>();
    long[] ids = StoredParticles.of(model).ids();
    for (int f = 0; f < fit.fields().size(); f++) {
      fields.put(fit.fields().get(f).name(), field(f, ids));
    }
    List<QuantityFit> fits = QuantityFit.of(model);
    Report.Check check =
        audit == null
            ? null
            : new Report.Check(
                audit.bounds(),
                audit.holds(),
                audit.isComplete(),
                brief.apply(audit.differences()),
                audit.unbounded(),
                audit.beside());
    var forecast =
        new ForecastErrors(
            model.dynamics(),
            model.backtest().map(test -> shortened(test, paths)).orElse(null),
            model.whyUntested().map(paths::shorten).orElse(null),
            written,
            scored == null ? null : new ForecastErrors.Later(scored.evaluation.forecast()),
            Fields.of(model.fields()).moves());
    return new Report(
        paths.shorten(file.toString()),
        Files.size(file),
        stored.has("inputBytes") ? stored.get("inputBytes", Long.class) : null,
        first.size(),
        model.body().size(),
        StoredParticles.arrayName(model, "id"),
        StoredParticles.arrayName(model, "velocity"),
        first.times(),
        parameters.names(),
        choices,
        Labels.of(model),
        runs,
        Levels.of(model).all(),
        fit.seconds(),
        fit.device(),
        settings,
        fields,
        brief.apply(warnings),
        brief.apply(notes),
        losses == null ? null : losses.arrays(),
        losses == null ? null : brief.apply(losses.parts()),
        forecast,
        Study.of(model).map(study -> StudyErrors.of(model, study, paths)).orElse(null),
        fits.isEmpty() && comparison == null ? null : new Report.Measured(fits, comparison),
        evaluated == null ? null : new Report.Evaluated(paths.shorten(evaluated), check),
        happened);
  }

  private FieldErrors field(int f, long @Nullable [] ids) {
    FitReport.FieldReport fit = model.report().fields().get(f);
    double[] shares = new ModeShares(model).of(f);
    List<FrameError> frames =
        fit.frames().stream()
            .map(
                frame ->
                    new FrameError(frame.time(), false, frame.model(), frame.run(), frame.pod()))
            .toList();
    if (evaluated == null) {
      return FieldErrors.of(
          fit, shares, fit.unseen(), frames, worst(fit.worst(), model, f, ids), null);
    }
    // An audit's errors are those with corrections, so they stand in for those of the basis alone.
    Worst worst = null;
    for (var check : audit == null ? List.<BoundCheck.FieldCheck>of() : audit.bounds().fields()) {
      worst = check.name().equals(fit.name()) ? worst(check.worst(), model, f, ids) : worst;
    }
    if (scored == null) {
      return FieldErrors.of(fit, shares, null, List.of(), worst, null);
    }
    Evaluation.FieldScores scores = scored.evaluation.fields().get(f);
    // The saved model has learnt all of its own run, so only the fit's trial can score that.
    Map<Double, FrameError> trial = new HashMap<>();
    if (scores.unseen() == null && scored.view.isFitted() && model.runs().size() == 1) {
      frames.forEach(frame -> trial.put(frame.time(), frame));
    }
    frames =
        scores.frames().stream()
            .map(
                frame ->
                    trial.getOrDefault(
                        frame.time(),
                        new FrameError(frame.time(), frame.seen(), frame.score(), null, null)))
            .toList();
    List<Score> unseen =
        frames.stream().filter(frame -> !frame.seen()).map(FrameError::score).toList();
    if (worst == null) {
      worst = worst(scores.worst(), scored.view.model(), f, scored.view.particles().ids());
    }
    return FieldErrors.of(
        fit,
        shares,
        unseen.isEmpty() ? null : Score.mean(unseen),
        frames,
        worst,
        new FieldErrors.Seen(scores.seen()));
  }

  private @Nullable Worst worst(
      @Nullable WorstError error, Model of, int f, long @Nullable [] ids) {
    boolean severalRuns = evaluated == null && model.runs().size() > 1;
    return error == null ? null : Worst.of(error, of, f, ids, severalRuns);
  }

  @SuppressWarnings("NullAway") // javac 17 hides @Nullable on the arrays of a record
  private static Backtest shortened(Backtest test, PathNames paths) {
    List<Backtest.LeftOut> runs = new ArrayList<>();
    for (Backtest.LeftOut run : test.leftOut()) {
      runs.add(
          new Backtest.LeftOut(
              paths.shorten(run.run()), run.relativeError(), run.nearestRunError()));
    }
    return new Backtest(
        test.kind(),
        test.field(),
        test.dynamics(),
        test.particles(),
        test.horizons(),
        test.error(),
        test.basisError(),
        test.dynamicsError(),
        test.ballistic(),
        test.frozen(),
        test.ratio(),
        test.coverage(),
        test.oneStep(),
        runs,
        test.spacing(),
        test.stops());
  }
}
