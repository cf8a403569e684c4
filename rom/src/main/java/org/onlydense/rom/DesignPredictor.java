package org.onlydense.rom;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.metrics.CloudErrors;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.rom.study.BlendPredictor;
import org.onlydense.rom.study.CommonShape;
import org.onlydense.rom.study.Correction;
import org.onlydense.rom.study.ErrorField;
import org.onlydense.rom.study.ParameterEstimator;
import org.onlydense.rom.study.StudyRuns;

/**
 * The parts of a study that predict a design, whoever asks for it.
 *
 * @param common null if all runs have the same particles
 * @param quantities at the runs' ends; null if they were not measured
 */
record DesignPredictor(
    Reduction reduction,
    @Nullable Common common,
    BlendPredictor blends,
    Correction correction,
    ErrorField errors,
    @Nullable StudyQuantities quantities,
    Scores scores) {
  /**
   * The shape that the runs are morphed onto.
   *
   * @param run that whose particles it has
   * @param points which of them; empty for all
   */
  record Common(CommonShape shape, int run, int[] points) {}

  /**
   * What leaving each run out showed.
   *
   * @param backtest null in format 2, whose dynamics have their own
   */
  record Scores(
      StudyReport report,
      @Nullable Backtest backtest,
      List<CloudErrors> clouds,
      int leastSurePart) {}

  static @Nullable StudyQuantities quantities(
      Reduction model, BitSet cutShort, @Nullable MeasuredRuns measured) {
    return measured == null
        ? null
        : new StudyQuantities(
            measured, model.designs(), model.fields, model.start(), cutShort, null);
  }

  static DesignPredictor read(Section stored, Reduction model, @Nullable MeasuredRuns measured) {
    Section.require(model.runs.size() >= 2 && !model.parameters.isEmpty(), "list of runs");
    var cutShort = new BitSet();
    for (int run : stored.get("cutShort", int[].class)) {
      Section.require(run >= 0 && run < model.runs.size(), "list of runs that are cut short");
      cutShort.set(run);
    }
    StudyRuns runs = model.asStudy(cutShort);
    List<CloudErrors> clouds = List.of(stored.get("clouds", CloudErrors[].class));
    Section.require(clouds.isEmpty() || clouds.size() == model.runs.size(), "list of cloud errors");
    return new DesignPredictor(
        model,
        !stored.has("shape")
            ? null
            : new Common(
                CommonShape.read(stored.section("shape"), model.body, runs.designs()),
                stored.integer("commonRun"),
                stored.has("commonPoints")
                    ? stored.array("commonPoints", int[].class)
                    : new int[0]),
        BlendPredictor.read(stored.section("blends"), runs),
        stored.has("correction")
            ? Correction.read(stored.section("correction"), runs)
            : Correction.NONE,
        ErrorField.read(stored.section("uncertainty"), model.body),
        quantities(model, cutShort, measured),
        new Scores(
            StudyReport.read(stored.section("report"), model),
            stored.has("backtest") ? stored.get("backtest", Backtest.class) : null,
            clouds,
            stored.integer("leastSurePart")));
  }

  void write(Section section) {
    if (common != null) {
      common.shape.write(section.put("commonRun", common.run).add("shape"));
      if (common.points.length > 0) {
        section.putArray("commonPoints", common.points);
      }
    }
    blends.write(section.put("cutShort", runs().cutShort().stream().toArray()).add("blends"));
    if (!correction.equals(Correction.NONE)) {
      correction.write(section.add("correction"));
    }
    errors.write(section.add("uncertainty"));
    section
        .put("backtest", scores.backtest)
        .put("clouds", scores.clouds)
        .put("leastSurePart", scores.leastSurePart);
    scores.report.write(section.add("report"));
  }

  StudyRuns runs() {
    return blends.runs();
  }

  @Nullable CommonShape shape() {
    return common == null ? null : common.shape;
  }

  /** Returns the reference shape that parameters predict. */
  Body body(DesignPoint design) {
    return common == null
        ? reduction.body
        : common.shape.particles(
            common.shape.ofDesign(design), process -> process.mean(design.coordinates()));
  }

  /** Returns the frame times of the whole run whose parameters are nearest. */
  double[] timesNear(DesignPoint design) {
    return reduction.runs.get(runs().nearest(design, -1)).history().times();
  }

  DesignPoint estimate(@Nullable CommonShape morph, Body at, Run observed) {
    double late = begins(observed) ? 0 : Math.max(0, observed.times()[0] - reduction.start());
    return ParameterEstimator.estimate(blends, morph, at, observed, late);
  }

  /**
   * Tells whether a run's first frame is its start, whatever its clock says. A run of its own shape
   * begins in that shape. Others may be caught later, which only their clock or their shape can
   * show.
   */
  boolean begins(Run observed) {
    if (common != null || reduction.sharesClock()) {
      return common != null;
    }
    Snapshot first = observed.frames().apply(0);
    double jitter = 0.25 * reduction.body.spacing();
    return Fields.of(reduction.fields).displacement().stream()
        .mapToObj(first.values()::get)
        .allMatch(
            moved ->
                IntStream.range(0, moved.length)
                    .allMatch(i -> first.absent().get(i / 3) || Math.abs(moved[i]) <= jitter));
  }

  /** Returns the time from which fewer runs go on than a regression needs. */
  double reach() {
    double[] durations =
        IntStream.range(0, reduction.runs.size())
            .filter(r -> !runs().cutShort().get(r))
            .mapToDouble(r -> reduction.runs.get(r).history().duration())
            .sorted()
            .toArray();
    return durations[Math.max(0, durations.length - 1 - reduction.parameters.size())];
  }
}
