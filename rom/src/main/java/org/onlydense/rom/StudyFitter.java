package org.onlydense.rom;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.fit.FitSettings;
import org.onlydense.rom.fit.Morphing;
import org.onlydense.rom.fit.StudyEncoder;
import org.onlydense.rom.fit.Warnings;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.network.NativeRuntime;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.rom.study.BlendPredictor;
import org.onlydense.rom.study.CommonShape;
import org.onlydense.rom.study.Correction;
import org.onlydense.rom.study.CrossValidation;
import org.onlydense.rom.study.ErrorField;
import org.onlydense.rom.study.RunProfile;
import org.onlydense.rom.study.RunSample;
import org.onlydense.rom.study.ShapeFitter;

/** The steps of a study's fit: morph, learn the basis, regress, and cross-validate. */
final class StudyFitter {

  private final List<Field> fields;
  private final List<String> parameters;
  private final FitOptions options;
  private final FitSettings settings;
  private final Warnings progress;
  private final Deadline clock = Deadline.never();
  private final BitSet cutShort = new BitSet();

  StudyFitter(List<Field> fields, List<String> parameters, FitOptions options, Progress progress) {
    this.fields = fields;
    this.parameters = parameters;
    this.options = options;
    this.settings = options.settings();
    this.progress = new Warnings(progress);
  }

  ModelFile fit(Dataset data) {
    designs(data.runs());
    Body body = data.body();
    List<RunSample> samples = new ArrayList<>();
    List<RunProfile> profiles = new ArrayList<>();
    ModelFile model =
        new ModelFitter(data, options, settings, progress)
            .fit(
                store -> {
                  for (Run run : data.runs()) {
                    int index = samples.size();
                    Run again =
                        Run.of(run.name(), run.times(), j -> store.read(store.frame(index, j)));
                    samples.add(RunSample.of(again, body, fields, RunSample.pointsPerPart(body)));
                    profiles.add(new RunProfile(body, fields, run.times()));
                    profiles.get(index).record(body, again.frames());
                  }
                });
    return finished(
        model,
        null,
        samples,
        profiles,
        new double[samples.size()][body.parts()],
        model.report().fields());
  }

  ModelFile fit(List<ShapedRun> runs, List<String> parts) {
    List<DesignPoint> designs = designs(runs.stream().map(ShapedRun::run).toList());
    if (!settings.bounds().isEmpty()) {
      throw new DataException(
          "--max-error cannot hold for runs that are morphed onto a common shape; fit each run with it, and list those models in the study");
    }
    if (settings.fitter().trainsNetwork()) {
      options.chooseDevice(progress);
      NativeRuntime.load();
    }
    var morphing = new Morphing(fields, runs, designs, cutShort, parts, progress);
    ShapeFitter.Result found = morphing.found();
    Body common = found.shape().body();
    ModelFile model;
    try (var file = morphing.file(settings.scratch())) {
      model = fitPod(common, morphing.carry(file));
    }
    List<FitReport.FieldReport> scores = new ArrayList<>(model.report().fields());
    if (settings.fitter().trainsNetwork()) {
      // A prediction needs only the network's values at the common particles, and their POD is the
      // same basis made orthonormal.
      var encoder =
          new StudyEncoder(
              model.reduction().asStudy(cutShort), found, settings, deadline(), progress);
      model =
          fitPod(
              common,
              IntStream.range(0, runs.size())
                  .mapToObj(r -> encoder.encode(r, runs.get(r), morphing.kept(r)))
                  .toList());
      for (int f = 0; f < fields.size(); f++) {
        scores.set(
            f,
            model
                .report()
                .fields()
                .get(f)
                .ofNetwork(settings.basis(), encoder.steps(f), encoder.scores(f)));
      }
    }
    var shape =
        new DesignPredictor.Common(found.shape(), morphing.commonRun(), morphing.commonPoints());
    return finished(model, shape, found.samples(), morphing.profiles(), found.misfits(), scores);
  }

  /** Returns each run's design, and refuses runs that cannot make a study. */
  private List<DesignPoint> designs(List<Run> runs) {
    if (parameters.isEmpty() || runs.size() < 2) {
      throw new DataException("a study needs parameters and at least two runs");
    }
    options.cutShort.keySet().forEach(cutShort::set);
    requireRuns(runs, cutShort);
    options.cutShort.values().forEach(progress::warn);

    List<DesignPoint> designs = new ArrayList<>();
    for (Run run : runs) {

      try {
        designs.add(DesignPoint.of(parameters, run.parameters()));
      } catch (DataException e) {
        throw new DataException(
            run.name() + ": expected a finite value for each of " + parameters, e);
      }
    }
    return designs;
  }

  static void requireRuns(List<Run> runs, BitSet cutShort) {
    if (cutShort.length() > runs.size() || runs.size() - cutShort.cardinality() < 2) {
      throw new DataException("a study needs at least two runs that are not cut short");
    }
    runs.forEach(ModelFitter::checkFrames);
  }

  private ModelFile fitPod(Body common, List<Run> runs) {
    FitSettings stage = settings.forStage(settings.fitter().onCommonShape(), clock.spent());
    return new ModelFitter(new Dataset(common, fields, parameters, runs), options, stage, progress)
        .fit(store -> {});
  }

  private Deadline deadline() {
    Duration budget = settings.budget();
    return budget == null
        ? Deadline.never()
        : Deadline.in(budget.toNanos() / 1e9 - settings.spent() - clock.spent());
  }

  /** Fits the predictor of designs, and tests it. */
  private ModelFile finished(
      ModelFile fitted,
      DesignPredictor.@Nullable Common common,
      List<RunSample> samples,
      List<RunProfile> profiles,
      double[][] misfits,
      List<FitReport.FieldReport> scores) {
    Reduction model = fitted.reduction();
    CommonShape shape = common == null ? null : common.shape();
    if (!model.sharesClock()) {
      progress.note(
          "the runs start at different times, so a design's time counts from 0 at its first frame.");
    }

    progress.update("Regressing on the parameters", 0);
    BlendPredictor predictor = BlendPredictor.fit(model.asStudy(cutShort));
    Correction correction = Correction.fit(predictor, profiles);
    progress.update("Regressing on the parameters", 1);
    MeasuredRuns measured = options.measured.apply(common == null ? 0 : common.run()).orElse(null);
    StudyQuantities quantities = DesignPredictor.quantities(model, cutShort, measured);
    CrossValidation test =
        CrossValidation.of(predictor, correction, quantities, shape, samples, progress);
    List<StudyReport.Part> parts = new ArrayList<>();
    for (int part = 0; part < model.body.parts(); part++) {
      boolean[] logarithmic = predictor.process(part).logarithmic();
      parts.add(
          new StudyReport.Part(
              shape != null && shape.isWarped(part),
              predictor.scalesTime(part),
              predictor.scalesAmplitude(part),
              IntStream.range(0, logarithmic.length)
                  .filter(p -> logarithmic[p])
                  .mapToObj(parameters::get)
                  .toList()));
    }
    var tested =
        new DesignPredictor.Scores(
            new StudyReport(
                IntStream.range(0, samples.size())
                    .mapToObj(r -> StudyReport.leftOut(test, r, samples.get(r), misfits[r]))
                    .toList(),
                parts),
            test.backtest(
                model.runs.stream().map(FittedRun::name).toList(),
                model.forecaster.backtest().map(Backtest::oneStep).orElse(List.of())),
            test.clouds(),
            test.worstPart());
    return fitted.with(
        new FitReport(
            options.describe(),
            fitted.report().device(),
            settings.spent() + clock.spent(),
            List.copyOf(scores),
            progress.all()),
        new DesignPredictor(
            model,
            common,
            predictor,
            test.correction(),
            ErrorField.of(model.body, test),
            quantities,
            tested),
        measured);
  }
}
