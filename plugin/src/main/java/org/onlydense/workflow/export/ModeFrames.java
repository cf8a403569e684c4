package org.onlydense.workflow.export;

import java.util.Arrays;
import org.onlydense.io.DataArray;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.ModelAtPoints;

/** A model's modes as frames on the reference shape. */
public record ModeFrames(ModelAtPoints view) {
  /** The largest warp of a mode, as a share of the body's diagonal. */
  private static final double MODE_SIZE = 0.1;

  /** Returns the most modes that any field has. */
  public static int count(Model model) {
    return model.report().fields().stream().mapToInt(FitReport.FieldReport::modes).max().orElse(0);
  }

  /** Returns how far the particle that moves most is drawn from its place, when a mode is shown. */
  public static double warpLength(Body body) {
    double[] box = body.bounds();
    return MODE_SIZE * Vectors.distance(Arrays.copyOf(box, 3), Arrays.copyOfRange(box, 3, 6));
  }

  /** Returns all the modes of a field; do not change them. */
  public ModeMatrix of(String field) {
    return view.decoder()
        .modes(view.model().fields().stream().map(Field::name).toList().indexOf(field));
  }

  public FrameBuilder mode(int k) {
    var frame = new FrameBuilder(view.particles(), view.model().fields());
    for (int[] group : Fields.of(view.model().fields()).groups()) {
      int f = group[0];
      ModeMatrix modes = view.decoder().modes(f);
      boolean exists = k < modes.modes();
      float[] mode = exists ? modes.column(k) : new float[modes.rows()];
      String prefix = f == 0 ? "" : view.model().fields().get(f).name() + "_";
      frame.add(DataArray.of(prefix + "mode", modes.components(), mode));
      for (int member : group) {
        frame.note(
            (member == 0 ? "" : view.model().fields().get(member).name() + "_") + "energy",
            exists ? new ModeShares(view.model()).of(member)[k] : 0);
      }
      if (f == 0 && view.moves()) {
        frame.add(DataArray.of("displacement", 3, visible(mode)));
      }
    }
    return frame;
  }

  /** Scales a mode so that Warp By Vector shows it with a factor of 1. */
  private float[] visible(float[] mode) {
    double largest = Arrays.stream(Vectors.toDoubles(Vectors.lengths(mode, 3))).max().orElseThrow();
    return largest > 0 ? Vectors.times(warpLength(view.model().body()) / largest, mode) : mode;
  }
}
