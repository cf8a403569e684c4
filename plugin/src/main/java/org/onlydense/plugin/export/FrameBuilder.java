package org.onlydense.plugin.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.plugin.model.View;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/** Collects the arrays of one output frame. The input's names win over those that are ours. */
public final class FrameBuilder {
  private final View view;
  private final Map<String, DataArray> arrays = new LinkedHashMap<>();
  private final List<DataArray> notes = new ArrayList<>();
  private float @Nullable [] displacement;

  /** Starts a frame with the constant arrays, on the reference shape. */
  public FrameBuilder(View view) {
    this.view = view;
    view.particles().constants().forEach(array -> arrays.put(array.name(), array));
    Body body = view.particles().body();
    if (body.parts() > 1 && !arrays.containsKey("body")) {
      add(DataArray.of("body", 1, IntStream.range(0, body.size()).map(body::label).toArray()));
    }
  }

  /** Adds the model's fields and moves the points by the displacement. */
  public FrameBuilder fields(List<float[]> values) {
    for (int f = 0; f < values.size(); f++) {
      Field field = view.model().fields().get(f);
      arrays.put(field.name(), DataArray.of(field.name(), field.components(), values.get(f)));
    }
    if (view.moves()) {
      displacement = values.get(0);
      String own = view.particles().displacementName();
      if (own != null) {
        arrays.put(own, DataArray.of(own, 3, values.get(0)));
      }
    }
    return this;
  }

  /** Adds the length of each particle's error: {@code error} for the first field. */
  public FrameBuilder errors(List<float[]> values, Snapshot truth) {
    for (int f = 0; f < values.size(); f++) {
      Field field = view.model().fields().get(f);
      float[] errors =
          Vectors.lengths(
              Vectors.plus(values.get(f), -1, truth.values().get(f)), field.components());
      truth.absent().stream().forEach(i -> errors[i] = 0);
      add(DataArray.of(f == 0 ? "error" : field.name() + "_error", 1, errors));
    }
    return this;
  }

  /** Adds {@code alive}, which is 0 for the particles that have been eroded or have left. */
  public FrameBuilder alive(BitSet absent) {
    byte[] alive = new byte[view.particles().body().size()];
    Arrays.fill(alive, (byte) 1);
    absent.stream().forEach(i -> alive[i] = 0);
    return add(DataArray.of("alive", 1, alive));
  }

  /** Adds an array of ours, with underscores after its name if the input has that name. */
  public FrameBuilder add(DataArray array) {
    String name = array.name();
    while (arrays.containsKey(name)) {
      name += "_";
    }
    arrays.put(name, array.named(name));
    return this;
  }

  /** Adds a value of the frame as a whole. */
  public FrameBuilder note(String name, double value) {
    notes.add(DataArray.of(name, 1, new double[] {value}));
    return this;
  }

  public Frame build() {
    double[] positions = view.particles().body().positions().clone();
    boolean single = Arrays.stream(positions).allMatch(x -> (float) x == x);
    if (displacement != null) {
      for (int i = 0; i < positions.length; i++) {
        positions[i] += displacement[i];
      }
    }
    DataArray points =
        single
            ? DataArray.of("Points", 3, Vectors.toFloats(positions))
            : DataArray.of("Points", 3, positions);
    Frame frame = Frame.of(points, List.copyOf(arrays.values()), notes);
    int[] grid = view.particles().grid();
    return grid == null ? frame : frame.withGrid(grid);
  }
}
