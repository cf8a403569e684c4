package org.onlydense.workflow.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.ModelAtPoints;

/** A mode at one instant of its swing. */
public final class ModeSwing {
  private ModeSwing() {}

  /**
   * Scales the frame of a mode. Particles move by its displacement and keep its shape in {@code
   * mode}, to be coloured by; the modes of other fields are scaled themselves.
   */
  public static Frame of(Frame mode, ModelAtPoints view, double amplitude) {
    // A mode's own arrays follow the constants: its shape, its displacement, the other shapes.
    int first =
        new FrameBuilder(view.particles(), view.model().fields()).build().pointArrays().size();
    List<DataArray> arrays = new ArrayList<>(mode.pointArrays());
    for (int a = view.moves() ? first + 1 : first; a < arrays.size(); a++) {
      DataArray array = arrays.get(a);
      float[] scaled = Vectors.times(amplitude, array.toFloats());
      arrays.set(a, DataArray.of(array.name(), array.components(), scaled));
    }
    DataArray points = mode.points();
    if (view.moves()) {
      float[] warp = arrays.get(first + 1).toFloats();
      double[] moved = new double[warp.length];
      Arrays.setAll(moved, i -> mode.points().getDouble(i) + warp[i]);
      points =
          points.storage() instanceof float[]
              ? DataArray.of(points.name(), 3, Vectors.toFloats(moved))
              : DataArray.of(points.name(), 3, moved);
    }
    return Frame.of(points, arrays, mode.fieldArrays());
  }
}
