package org.onlydense.io.format.d3plot;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Source;
import org.onlydense.io.storage.Storage;

/** Makes the particles of one state. */
final class StateBlock {
  private final Geometry geometry;
  private final StateLayout layout;
  private final Nodes nodes;
  private final Words words;
  private final Family.Place place;

  /** Soft, so that a run which keeps its first frame's description does not keep its values. */
  private SoftReference<DataArray> loaded = new SoftReference<>(null);

  StateBlock(Family family, Nodes nodes, int step) {
    geometry = family.geometry;
    layout = family.layout;
    this.nodes = nodes;
    place = family.states.get(step);
    words = place.words();
  }

  Block build() {
    if (!place.isWhole()) {
      throw Source.cutOff(words.path());
    }
    var block = new BlockBuilder(words.path());
    block.time(place.time());
    nodes.notes.forEach(block::add);
    List<LazyArray> arrays = new ArrayList<>(layout.nodeArrays.stream().map(this::array).toList());
    LazyArray points = arrays.remove(0);
    arrays.add(LazyArray.of(nodes.ids));
    arrays.add(LazyArray.of(nodes.parts));
    arrays.add(LazyArray.of("Deleted", ValueType.UINT8, 1, nodes.rows.length, this::deleted));
    geometry.variables.forEach(variable -> arrays.add(array(variable)));
    if (nodes.masses != null && geometry.particles.length() == 0) {
      arrays.add(
          LazyArray.of(
              StateLayout.MASS,
              ValueType.FLOAT64,
              1,
              nodes.rows.length,
              () -> DataArray.of(StateLayout.MASS, 1, lumped())));
    }
    arrays.forEach(array -> block.add(BlockBuilder.Association.POINT, array));
    return block.particles(points, Cells.unlisted(0, false, nodes.meshed), this::elements);
  }

  private Connectivity elements(boolean eroding) {
    int[] rowOf = new int[geometry.nodes];
    IntStream.range(0, nodes.rows.length).forEach(row -> rowOf[nodes.rows[row]] = row);
    return geometry
        .mesh
        .connectivity()
        .where(eroding ? nodes.solid.and(living()) : nodes.solid)
        .renumbered(node -> rowOf[node]);
  }

  private DataArray flags() {
    return words.reals(place.start() + layout.deletions, nodes.meshed ? layout.deletionCount : 0);
  }

  private IntPredicate living() {
    DataArray flags = flags();
    IntPredicate kept = i -> flags.length() == 0 || flags.getDouble(i) != 0;
    return layout.deletesNodes
        ? element -> IntStream.of(geometry.mesh.connectivity().distinct(element)).allMatch(kept)
        : kept;
  }

  /** Returns each particle's share of the living elements' mass. */
  private double[] lumped() {
    double[] all =
        nodes.masses == null
            ? new double[geometry.nodes]
            : geometry.mesh.lump(nodes.masses, living());
    return IntStream.of(nodes.rows).mapToDouble(node -> all[node]).toArray();
  }

  private LazyArray array(StateLayout.NodeArray array) {
    LazyArray all =
        words.array(array.name(), place.start() + array.first(), geometry.nodes, array.width());
    return nodes.rows.length == geometry.nodes ? all : all.select(nodes.rows);
  }

  /** The nodes of a mesh get 0 for every variable but the mass. */
  private LazyArray array(Geometry.Variable variable) {
    int width = variable.width();

    Supplier<DataArray> loader =
        () -> {
          double[] lumped = variable.name().equals(StateLayout.MASS) ? lumped() : null;
          DataArray table = records();
          DataArray values =
              DataArray.zeros(variable.name(), words.real(), width, nodes.rows.length);
          for (int i = 0; i < nodes.rows.length; i++) {
            int from = nodes.records[i] * table.components() + variable.first();
            for (int c = 0; c < width; c++) {
              double own = nodes.records[i] < 0 ? 0 : table.getDouble(from + c);
              Storage.setReal(
                  values.storage(), i * width + c, lumped == null ? own : own + lumped[i]);
            }
          }
          return values;
        };
    return LazyArray.of(variable.name(), words.real(), width, nodes.rows.length, loader);
  }

  /** Reads the SPH records, each of which must start with a part's number. */
  private synchronized DataArray records() {
    DataArray table = loaded.get();
    if (table == null) {
      table =
          words
              .array(
                  "SPH records",
                  place.start() + layout.records,
                  geometry.particles.length() / 2,
                  geometry.recordLength())
              .load();
      for (int i = 0; i < table.tuples(); i++) {
        double part = Math.abs(table.getDouble(i * table.components()));
        if (part != Math.rint(part) || part > geometry.control.parts()) {
          throw words.damaged(
              "the record of SPH particle " + (i + 1) + " does not start with a part's number");
        }
      }
      loaded = new SoftReference<>(table);
    }
    return table;
  }

  /** A deleted particle has a negative part, and a deleted element or node a flag of 0. */
  private DataArray deleted() {
    DataArray table = records();
    DataArray flags = flags();
    boolean byElement = flags.length() > 0 && !layout.deletesNodes;
    int[] living = byElement ? geometry.mesh.elements(living()) : new int[0];
    byte[] deleted = new byte[nodes.rows.length];
    for (int i = 0; i < deleted.length; i++) {
      int node = nodes.rows[i];
      boolean gone =
          nodes.records[i] >= 0
              ? table.getDouble(nodes.records[i] * table.components()) <= 0
              : byElement ? living[node] < 0 : flags.length() > 0 && flags.getDouble(node) == 0;
      deleted[i] = (byte) (gone ? 1 : 0);
    }
    return DataArray.of("Deleted", 1, deleted);
  }
}
