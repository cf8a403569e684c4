package org.onlydense.workflow.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.Study;
import org.onlydense.rom.StudyReport;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.ModelAtPoints;

/**
 * The pictures of a report. Each image is a PNG in Base64.
 *
 * @param leftOut of a study, its best, median and worst run as the others predict them
 * @param moreLeftOut its other runs, or some of them, from best to worst
 */
public record Pictures(
    List<Sheet> fields,
    String viewpoint,
    List<Mode> modes,
    boolean moves,
    List<Chart> modeCharts,
    List<Design> leftOut,
    List<Design> moreLeftOut,
    List<LoadMap> loads) {
  /** Pictures make a page heavy, so a larger study shows this many runs. */
  private static final int MOST_RUNS = 24;

  /** The pictures of one field, which is {@code open} if it is the one shown at first. */
  public record Sheet(String name, boolean open, Scale scale, Scale errorScale, List<Row> rows) {}

  public record Row(String time, boolean seen, String truth, String model, String error) {}

  public record Mode(int number, String share, String picture) {}

  public record Design(
      String name, String error, String simulated, String predicted, String residual) {}

  /**
   * Draws them.
   *
   * @param truth the run to picture, at the view's particles; three of its frames are read
   * @param coefficients encodes a frame, given its index and its values
   */
  public static Pictures of(
      Report report,
      ModelAtPoints view,
      Run truth,
      BiFunction<Integer, Snapshot, double[][]> coefficients) {
    var gallery = new Gallery(report, view, truth, coefficients);
    List<StudyReport.LeftOut> runs =
        Study.of(view.model()).map(s -> s.report().runs()).orElse(List.of());
    List<Integer> ranked =
        IntStream.range(0, runs.size())
            .boxed()
            .sorted(Comparator.comparingDouble(r -> runs.get(r).errors()[0]))
            .toList();
    int[] leading =
        runs.isEmpty()
            ? new int[0]
            : IntStream.of(0, runs.size() / 2, runs.size() - 1)
                .distinct()
                .map(ranked::get)
                .toArray();
    IntStream others = Arrays.stream(Vectors.spread(0, runs.size(), MOST_RUNS)).map(ranked::get);
    List<Design> designs = new ArrayList<>();
    for (int r : IntStream.concat(Arrays.stream(leading), others.sorted()).distinct().toArray()) {
      designs.add(design(r, runs.get(r), Fields.of(view.model().fields()).moves()));
    }
    return new Pictures(
        gallery.fields(),
        gallery.viewpoint(),
        gallery.modes(),
        view.moves(),
        Charts.modes(view.model()),
        designs.subList(0, leading.length),
        designs.subList(leading.length, designs.size()),
        LoadMap.all(report, view.model()));
  }

  private static Design design(int index, StudyReport.LeftOut run, boolean moves) {
    int width = run.simulated().length / run.points().size();
    float[] still = new float[3 * run.points().size()];
    List<float[]> sides = List.of(run.simulated(), run.predicted());
    List<float[]> motions = moves ? sides : List.of(still, still);
    var colours = sides.stream().map(v -> width > 1 ? Vectors.lengths(v, width) : v).toList();
    float[] error = Vectors.lengths(Vectors.plus(run.predicted(), -1, run.simulated()), width);
    var camera = new Camera(run.points(), Camera.quietAxis(run.points(), motions), motions);
    Scale scale = Scale.of(Palette.VALUES, width > 1, colours);
    Scale errorScale = Scale.of(Palette.ERRORS, true, List.of(error));
    return new Design(
        "Run %d, coloured from %s to %s".formatted(index + 1, scale.from(), scale.to()),
        Figures.percent(run.errors()[0]) + " over all frames; here up to " + errorScale.to(),
        camera.draw(motions.get(0), colours.get(0), scale),
        camera.draw(motions.get(1), colours.get(1), scale),
        camera.draw(motions.get(0), error, errorScale));
  }
}
