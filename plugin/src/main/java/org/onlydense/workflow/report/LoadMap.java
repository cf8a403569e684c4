package org.onlydense.workflow.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.measure.Load;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.study.Designs;

/** A picture of the load on a plane, as a PNG in Base64, with sentences on what strikes it. */
public record LoadMap(String name, String png, Scale scale, String facts) {
  /** Returns those of the run that was compared or, of a study, of the middle of its ranges. */
  static List<LoadMap> all(Report report, Model model) {
    Map<String, List<Load>> sides = report.comparison().map(Comparison::loads).orElse(Map.of());
    int planes = model.measureOptions().planes().size();
    if (report.leadsWithDesigns() && planes > 0) {
      return predicted(model);
    }
    List<LoadMap> maps = new ArrayList<>();
    for (int p = 0; p < planes; p++) {
      double peak = 0;
      for (List<Load> side : sides.values()) {
        peak = Math.max(peak, side.get(p).peak());
      }
      for (var side : sides.entrySet()) {
        maps.add(of(p, side.getKey(), side.getValue().get(p), peak, null));
      }
    }
    return maps;
  }

  private static List<LoadMap> predicted(Model model) {
    Parameters parameters = Parameters.of(model);
    double[] middle = parameters.middle(Ranges.around(model.designs()));
    DesignPoint design = DesignPoint.of(model.parameters(), middle);
    Playback playback = Designs.predict(model, design, null, "", Progress.SILENT);
    Measurer measurer = Measurer.of(model, playback, model.measureOptions());
    String name =
        parameters.all().stream()
            .map(each -> each.name() + " " + each.text(middle, Figures::of))
            .collect(Collectors.joining(", ", "predicted for ", ""));
    // A blend smears fragments, so the heaviest comes from the runs.
    Function<Quantity, String> fromRuns =
        Study.of(model)
            .flatMap(Study::quantities)
            .map(study -> fromRuns(study, middle))
            .orElse(null);
    List<LoadMap> maps = new ArrayList<>();
    for (Load load : measurer.measure(measurer.times(1), Progress.SILENT).loads()) {
      maps.add(of(maps.size(), name, load, load.peak(), fromRuns));
    }
    return maps;
  }

  /** A predicted value comes with the unsafe end of its 90% interval. */
  private static Function<Quantity, String> fromRuns(StudyQuantities study, double[] design) {
    return quantity -> {
      if (study.runsWith(quantity).length < Surrogate.LEAST_RUNS) {
        return Figures.NONE + " (up to " + Figures.NONE + ")";
      }
      Estimate at = study.regression(quantity).at(design);
      return Figures.of(at.median()) + " (up to " + Figures.of(at.quantile(Questions.HIGH)) + ")";
    };
  }

  private static LoadMap of(
      int plane,
      String side,
      Load load,
      double peak,
      @Nullable Function<Quantity, String> fromRuns) {
    var scale = new Scale(Palette.VALUES, 0, peak);
    int columns = load.columns();
    // The one row of a 2-D run is drawn as a band.
    int height = Math.max(load.rows(), columns / 5);
    byte[] levels = new byte[columns * height];
    for (int k = 0; k < levels.length; k++) {
      int row = Math.max(0, load.rows() - 1 - k / columns);
      levels[k] = scale.level(load.densities()[row * columns + k % columns]);
    }
    var owner = new Quantity.Owner(Quantity.Kind.LOAD, plane + 1);
    BiFunction<String, Double, String> heaviest =
        (what, own) ->
            fromRuns == null ? Figures.of(own) : fromRuns.apply(new Quantity(owner, what));
    String facts =
        load.momentum() == 0
            ? "Nothing strikes it."
            : "The map is %s wide. Half of the momentum of %s strikes within a radius of %s. The heaviest fragment has a mass of %s, and a speed of %s."
                .formatted(
                    Figures.of(columns * load.cell()),
                    Figures.of(load.momentum()),
                    Figures.of(load.radius()),
                    heaviest.apply("fragmentMass", load.fragmentMass()),
                    heaviest.apply("fragmentSpeed", load.fragmentSpeed()));
    String png = Camera.png(levels, new int[] {columns, height}, scale.palette());
    return new LoadMap("Plane " + (plane + 1) + ", " + side, png, scale, facts);
  }
}
