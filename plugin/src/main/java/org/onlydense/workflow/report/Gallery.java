package org.onlydense.workflow.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.export.ModeFrames;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.report.Pictures.Mode;
import org.onlydense.workflow.report.Pictures.Row;
import org.onlydense.workflow.report.Pictures.Sheet;

/** The pictures of the page: truth, model and error at a few times, and the leading modes. */
final class Gallery {
  private static final int TIMES = 3;
  static final int MODES = 6;

  private record Moment(double time, boolean seen, Snapshot truth, List<float[]> model) {}

  private final Report report;
  private final ModelAtPoints view;
  private final Body body;
  private final float[] still;
  private final List<Moment> moments = new ArrayList<>();
  private final int depth;
  private final Camera camera;

  Gallery(
      Report report,
      ModelAtPoints view,
      Run run,
      BiFunction<Integer, Snapshot, double[][]> coefficients) {
    this.report = report;
    this.view = view;
    this.body = view.particles().body();
    this.still = new float[3 * body.size()];
    Set<Double> unseen =
        report.firstField().frames().stream()
            .filter(frame -> !report.scoresATrial())
            .filter(frame -> !frame.seen() && (frame.run() == null || frame.run() == 0))
            .map(FieldErrors.FrameError::time)
            .collect(Collectors.toSet());
    double[] times = run.times();
    int[] candidates =
        IntStream.range(0, times.length)
            .filter(j -> unseen.isEmpty() || unseen.contains(times[j]))
            .toArray();
    for (int pick : Vectors.spread(0, candidates.length, TIMES)) {
      int j = candidates[pick];
      Snapshot truth = run.frames().apply(j);
      List<float[]> model = view.decode(times[j], truth, coefficients.apply(j, truth));
      // Where the files have no value, both pictures show the one that stands in for it.
      for (int f = 0; f < model.size(); f++) {
        float[] values = model.get(f);
        for (int i = 0; i < values.length; i++) {
          values[i] = Float.isFinite(values[i]) ? values[i] : truth.values().get(f)[i];
        }
      }
      moments.add(new Moment(times[j], unseen.isEmpty(), truth, model));
    }
    List<float[]> motion = moments.stream().map(m -> motion(m.truth.values())).toList();
    depth = Camera.quietAxis(body, motion);
    camera = new Camera(body, depth, motion);
  }

  private float[] motion(List<float[]> values) {
    return view.moves() ? values.get(0) : still;
  }

  String viewpoint() {
    return camera.viewpoint();
  }

  List<Sheet> fields() {
    List<Field> fields = view.model().fields();
    int lead = Fields.of(fields).velocity().orElse(0);
    List<Sheet> sheets = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      sheets.add(f == lead ? 0 : sheets.size(), sheet(f, f == lead));
    }
    return sheets;
  }

  private Sheet sheet(int f, boolean open) {
    Field field = view.model().fields().get(f);
    int width = field.components();
    List<float[]> truths = new ArrayList<>();
    List<float[]> errors = new ArrayList<>();
    for (Moment moment : moments) {
      float[] truth = moment.truth.values().get(f);
      truths.add(shown(truth, width, moment));
      errors.add(
          shown(Vectors.lengths(Vectors.plus(moment.model.get(f), -1, truth), width), 1, moment));
    }
    Scale scale = Scale.of(Palette.VALUES, width > 1, truths);
    Scale errorScale = Scale.of(Palette.ERRORS, true, errors);
    List<Row> rows = new ArrayList<>();
    for (int j = 0; j < moments.size(); j++) {
      Moment moment = moments.get(j);
      float[] motion = motion(moment.truth.values());
      rows.add(
          new Row(
              Figures.of(moment.time),
              moment.seen,
              camera.draw(motion, truths.get(j), scale),
              camera.draw(motion(moment.model), shown(moment.model.get(f), width, moment), scale),
              camera.draw(motion, errors.get(j), errorScale)));
    }
    return new Sheet(field.name() + (width > 1 ? " (length)" : ""), open, scale, errorScale, rows);
  }

  /** Returns a number for each particle, NaN for those that have left. */
  private static float[] shown(float[] values, int width, Moment moment) {
    float[] shown = width > 1 ? Vectors.lengths(values, width) : values.clone();
    moment.truth.absent().stream().forEach(i -> shown[i] = Float.NaN);
    return shown;
  }

  List<Mode> modes() {
    ModeMatrix basis = view.decoder().modes(0);
    int width = basis.components();
    List<float[]> colours = new ArrayList<>();
    List<float[]> warps = new ArrayList<>();
    double length = ModeFrames.warpLength(body);
    for (int k = 0; k < Math.min(MODES, basis.modes()); k++) {
      float[] mode = basis.column(k);
      colours.add(width > 1 ? Vectors.lengths(mode, width) : mode);
      double largest = Scale.ends(List.of(colours.get(k)))[1];
      warps.add(view.moves() && largest > 0 ? Vectors.times(length / largest, mode) : still);
    }
    var close = new Camera(body, depth, warps);
    List<Mode> modes = new ArrayList<>();
    for (int k = 0; k < colours.size(); k++) {
      Palette palette = width > 1 ? Palette.VALUES : Palette.SIGNED;
      Scale scale = Scale.of(palette, true, List.of(colours.get(k)));
      modes.add(new Mode(k + 1, shares(k), close.draw(warps.get(k), colours.get(k), scale)));
    }
    return modes;
  }

  /** Names a mode's share of each field that has the first basis. */
  private String shares(int mode) {
    List<Field> fields = view.model().fields();
    return Arrays.stream(Fields.of(fields).groups().get(0))
        .mapToObj(f -> fields.get(f).name())
        .map(
            name ->
                Figures.percent(
                        Objects.requireNonNull(report.reconstruction().get(name)).energies()[mode])
                    + " of "
                    + name)
        .collect(Collectors.joining(", "));
  }
}
