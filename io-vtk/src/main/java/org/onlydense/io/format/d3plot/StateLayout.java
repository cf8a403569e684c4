package org.onlydense.io.format.d3plot;

import java.util.ArrayList;
import java.util.List;

/** Where things lie in a state, in words from its start, which holds the time. */
final class StateLayout {
  static final String MASS = "Mass";

  /** Values for every node. */
  record NodeArray(String name, long first, int width) {}

  /** The coordinates, and then the others. */
  final List<NodeArray> nodeArrays = new ArrayList<>();

  /** Whether the deletion flags are those of the nodes, and not of the elements. */
  final boolean deletesNodes;

  final long deletions;
  final int deletionCount;
  final long records;
  final long length;

  private final int nodes;
  private long at;

  StateLayout(Geometry geometry) {
    Control control = geometry.control;
    nodes = geometry.nodes;
    at = 1L + control.count(Control.NGLBV);
    int thermal = control.count(Control.IT) % 10;
    add("Points", 3);
    add("Temperature", thermal == 3 ? 3 : Math.min(thermal, 1));
    add("HeatFlux", thermal > 1 ? 3 : 0);
    add("MassScaling", control.count(Control.IT) / 10);
    add("Velocity", 3 * control.count(Control.IV));
    add("Acceleration", 3 * control.count(Control.IA));
    deletions =
        at
            + (long) control.count(Control.NEL8)
                * (control.count(Control.NT3D) + control.count(Control.NV3D))
            + (long) control.count(Control.NELT) * control.count(Control.NV3DT)
            + (long) control.count(Control.NEL2) * control.count(Control.NV1D)
            + (control.count(Control.NEL4) - geometry.rigidShells) * control.count(Control.NV2D);
    long option = control.signed(Control.MAXINT);
    deletesNodes = option < 0 && option > -10_000;
    deletionCount = option >= 0 ? 0 : deletesNodes ? nodes : geometry.mesh.size();
    records = deletions + deletionCount;
    length = records + (long) control.count(Control.NMSPH) * geometry.recordLength();
  }

  private void add(String name, int width) {
    if (width > 0) {
      nodeArrays.add(new NodeArray(name, at, width));
      at += (long) width * nodes;
    }
  }
}
