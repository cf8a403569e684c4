package org.onlydense.io.format.d3plot;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.MeshNodes;

/**
 * The elements of a d3plot, in the order of their deletion flags: solids, thick shells, shells and
 * beams.
 */
final class Mesh {
  private static final int[][] FACES = {
    {0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}
  };

  private final Words words;
  private final int nodes;
  private final int[] ends;
  private final int[] corners;
  private final int[] parts;
  private final byte[] types;
  private int size;

  Mesh(
      Control control, DataArray solids, DataArray thickShells, DataArray shells, DataArray beams) {
    words = control.words;
    nodes = control.count(Control.NUMNP);
    long bricks = solids.length() / 9L + thickShells.length() / 9;
    long links = 8 * bricks + shells.length() / 5 * 4L + beams.length() / 3;
    Limits.count(words.path(), links, Limits.ARRAY_LENGTH, "corners of elements");
    ends = new int[(int) bricks + shells.length() / 5 + beams.length() / 6];
    parts = new int[ends.length];
    types = new byte[ends.length];
    corners = new int[(int) links];
    add(solids, 9, 8, control.parts());
    add(thickShells, 9, 8, control.parts());
    add(shells, 5, 4, control.parts());
    add(beams, 6, 2, control.parts());
  }

  /** Takes rows that start with an element's nodes and end with its part. */
  private void add(DataArray rows, int width, int count, int partCount) {
    for (int row = 0; row < rows.length(); row += width, size++) {
      int start = start(size);
      for (int c = 0; c < count; c++) {
        corners[start + c] = checked(rows.getLong(row + c), nodes, "node") - 1;
      }
      ends[size] = start + count;
      // VTK's hexahedron, quad and line.
      types[size] = (byte) (count == 8 ? 12 : count == 4 ? 9 : 3);
      parts[size] = checked(rows.getLong(row + width - 1), partCount, "part");
    }
  }

  private int checked(long number, int most, String what) {
    if (number < 1 || number > most) {
      throw words.damaged(
          "element " + (size + 1) + " names " + what + " " + number + " of " + most);
    }
    return (int) number;
  }

  private int start(int element) {
    return element == 0 ? 0 : ends[element - 1];
  }

  int size() {
    return size;
  }

  /** Returns an element's part, counted from 1. */
  int part(int element) {
    return parts[element];
  }

  /** Returns for each node one of its elements that pass a test, or -1. */
  int[] elements(IntPredicate wanted) {
    var lists = new Cells.Lists(DataArray.of("", 1, ends), 0, DataArray.of("", 1, corners));
    return MeshNodes.cells(
        words.path(), nodes, size, lists, element -> wanted.test(element) ? 1 : 0);
  }

  Connectivity connectivity() {
    return new Connectivity(ends, corners, types);
  }

  /** Shares each part's mass among its elements by their size. */
  double[] masses(double[] partMasses, DataArray coordinates) {
    double[] sizes = new double[size];
    double[] totals = new double[partMasses.length];
    for (int e = 0; e < size; e++) {
      // An element of no size, such as a spring, must still be able to carry its part's mass.
      sizes[e] = Math.max(Float.MIN_NORMAL, measure(e, coordinates));
      totals[parts[e] - 1] += sizes[e];
    }
    Arrays.setAll(sizes, e -> partMasses[parts[e] - 1] * sizes[e] / totals[parts[e] - 1]);
    return sizes;
  }

  /** Shares the mass of each living element equally among its nodes. */
  double[] lump(double[] elementMasses, IntPredicate living) {
    double[] masses = new double[nodes];
    for (int e = 0; e < size; e++) {
      int[] own = living.test(e) ? distinct(e) : new int[0];
      for (int node : own) {
        masses[node] += elementMasses[e] / own.length;
      }
    }
    return masses;
  }

  private int[] distinct(int element) {
    return connectivity().distinct(element);
  }

  /** Returns a length, an area or a volume. Tetrahedra and wedges are bricks that repeat nodes. */
  private double measure(int element, DataArray coordinates) {
    int[] own = Arrays.copyOfRange(corners, start(element), ends[element]);
    int[] distinct = distinct(element);
    boolean tetrahedron = own.length == 8 && distinct.length == 4;
    int[] used = tetrahedron ? distinct : own;
    double[][] p = new double[used.length][3];
    for (int k = 0; k < 3 * used.length; k++) {
      p[k / 3][k % 3] =
          coordinates.getDouble(3 * used[k / 3] + k % 3)
              - coordinates.getDouble(3 * used[0] + k % 3);
    }
    if (tetrahedron) {
      return Math.abs(dot(p[3], area(p[0], p[1], p[2], p[2]))) / 3;
    }
    if (own.length < 8) {
      double[] span = own.length == 2 ? p[1] : area(p[0], p[1], p[2], p[3]);
      return Math.sqrt(dot(span, span));
    }
    // The divergence theorem, which is exact for a brick with warped faces.
    double volume = 0;
    for (int[] face : FACES) {
      double[] area = area(p[face[0]], p[face[1]], p[face[2]], p[face[3]]);
      for (int corner : face) {
        volume += dot(p[corner], area) / 12;
      }
    }
    return Math.abs(volume);
  }

  /** Returns the vector area of a quadrilateral: half the cross product of its diagonals. */
  private static double[] area(double[] a, double[] b, double[] c, double[] d) {
    double[] area = new double[3];
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      area[i] = ((c[j] - a[j]) * (d[k] - b[k]) - (c[k] - a[k]) * (d[j] - b[j])) / 2;
    }
    return area;
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
