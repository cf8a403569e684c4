package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.measure.Load;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.study.Designs;

/** The part of a report that shows the load on each plane. */
final class LoadSection {
  record Picture(String name, String png, String to, String facts) {}

  private LoadSection() {}

  static void json(ObjectNode quantities, String side, List<Load> loads) {
    if (!loads.isEmpty()) {
      ReportJson.set(quantities.withObjectProperty("loads"), side, loads);
    }
  }

  /**
   * Adds what loads.mustache shows: the run that was compared and, of a study, the design at the
   * middle of its ranges.
   */
  static void page(Map<String, Object> page, JsonNode report, Model model) throws IOException {
    ObjectNode all = JsonNodeFactory.instance.objectNode();
    MeasureOptions options = model.measureOptions();
    if (StudySection.leads(report) && !options.planes().isEmpty()) {
      Parameters parameters = Parameters.of(model);
      double[] middle = parameters.middle(Ranges.around(model.designs()));
      Measurer measurer =
          Measurer.of(
              model,
              Designs.predict(
                  model, DesignPoint.of(model.parameters(), middle), null, "", Progress.SILENT),
              options);
      String name =
          parameters.all().stream()
              .map(each -> each.name() + " " + each.text(middle, Figures::of))
              .collect(Collectors.joining(", ", "predicted for ", ""));
      List<Load> loads = measurer.measure(measurer.times(1), Progress.SILENT).loads();
      json(all, name, loads);
      Optional<StudyQuantities> study = Study.of(model).flatMap(Study::quantities);
      for (int p = 0; p < loads.size() && study.isPresent(); p++) {
        // A blend smears fragments, so the heaviest comes from the runs.
        for (String key : List.of("fragmentMass", "fragmentSpeed")) {
          var quantity = new Quantity(new Owner(Kind.LOAD, p + 1), key);
          boolean known = study.get().runsWith(quantity).length >= Surrogate.LEAST_RUNS;
          ((ObjectNode) all.get("loads").get(name).get(p))
              .put(key, known ? study.get().regression(quantity).at(middle).median() : Double.NaN)
              .put(
                  key + "Most",
                  known
                      ? study.get().regression(quantity).at(middle).quantile(Questions.HIGH)
                      : Double.NaN);
        }
      }
    }
    JsonNode sides = all.has("loads") ? all.get("loads") : report.at("/quantities/loads");
    List<Picture> pictures = new ArrayList<>();
    for (int p = 0; p < options.planes().size(); p++) {
      int plane = p;
      double peak =
          sides
              .valueStream()
              .flatMapToDouble(
                  side -> Arrays.stream(Figures.numbers(side.path(plane).path("densities"))))
              .max()
              .orElse(0);
      for (Map.Entry<String, JsonNode> side : sides.properties()) {
        pictures.add(
            picture(
                "Plane " + (p + 1) + ", " + side.getKey(),
                side.getValue().get(p),
                new Scale(Palette.VALUES, 0, peak)));
      }
    }
    if (!pictures.isEmpty()) {
      page.put("loads", Map.of("pictures", pictures, "css", Palette.VALUES.css()));
    }
  }

  private static Picture picture(String name, JsonNode load, Scale scale) throws IOException {
    double[] densities = Figures.numbers(load.get("densities"));
    int columns = load.get("columns").asInt();
    int rows = densities.length / columns;
    // The one row of a 2-D run is drawn as a band.
    int height = Math.max(rows, columns / 5);
    byte[] levels = new byte[columns * height];
    IntStream.range(0, levels.length)
        .forEach(
            k ->
                levels[k] =
                    scale.level(
                        densities[Math.max(0, rows - 1 - k / columns) * columns + k % columns]));
    String facts =
        load.get("momentum").asDouble() == 0
            ? "Nothing strikes it."
            : "The map is %s wide. Half of the momentum of %s strikes within a radius of %s. The heaviest fragment has a mass of %s, and a speed of %s."
                .formatted(
                    Figures.of(columns * load.get("cell").asDouble()),
                    Figures.of(load.get("momentum")),
                    Figures.of(load.get("radius")),
                    withMost(load, "fragmentMass"),
                    withMost(load, "fragmentSpeed"));
    return new Picture(
        name, Camera.png(levels, new int[] {columns, height}, scale.palette()), scale.to(), facts);
  }

  /** A predicted value comes with the unsafe end of its 90% interval. */
  private static String withMost(JsonNode load, String key) {
    return Figures.of(load.get(key))
        + (load.has(key + "Most") ? " (up to " + Figures.of(load.get(key + "Most")) + ")" : "");
  }
}
