package org.onlydense.io.write;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.OwnSeries;
import org.onlydense.io.ValueType;

/**
 * Describes the steps of a VTKHDF file in XDMF, which ParaView plays before 5.12 too. Its XDMF 3
 * readers fail on slabs, and the extension xdmf2 rules them out.
 */
final class XdmfIndex {
  /** An array of one step, and the data set of all steps in which it starts at a row. */
  record Slice(String name, ValueType type, int width, int tuples, String dataset, long row) {
    static Slice of(DataArray array, String dataset, long row) {
      return new Slice(
          array.name(), array.type(), array.components(), array.tuples(), dataset, row);
    }
  }

  private record Step(double time, List<Slice> slices, @Nullable String id) {}

  private final List<Step> steps = new ArrayList<>();

  /** Takes the points of a step, and then its arrays. */
  void add(double time, List<Slice> slices, @Nullable String id) {
    steps.add(new Step(time, slices, id));
  }

  String text(String file, ToLongFunction<String> rows) {
    var text = new StringBuilder("<?xml version=\"1.0\"?>\n<!-- " + OwnSeries.MARK + " -->\n");
    text.append(
        "<Xdmf Version=\"2.0\"><Domain><Grid GridType=\"Collection\" CollectionType=\"Temporal\">\n");
    for (Step step : steps) {
      Slice points = step.slices.get(0);
      text.append("<Grid GridType=\"Uniform\"><Time Value=\"" + step.time + "\"/>\n")
          .append(
              "<Topology TopologyType=\"Polyvertex\" NodesPerElement=\"1\" NumberOfElements=\""
                  + points.tuples
                  + "\"/>\n")
          .append("<Geometry GeometryType=\"XYZ\">" + item(points, file, rows) + "</Geometry>\n");
      for (Slice slice : step.slices.subList(1, step.slices.size())) {
        int width = slice.width;
        text.append("<Attribute Name=\"" + XmlFrames.escape(slice.name) + "\" AttributeType=\"")
            .append(
                slice.name.equals(step.id)
                    ? "GlobalID"
                    : width == 1 ? "Scalar" : width == 3 ? "Vector" : "Matrix")
            .append("\" Center=\"Node\">" + item(slice, file, rows) + "</Attribute>\n");
      }
      text.append("</Grid>\n");
    }
    return text.append("</Grid></Domain></Xdmf>\n").toString();
  }

  private static String item(Slice slice, String file, ToLongFunction<String> rows) {
    ValueType type = slice.type;
    boolean flat = slice.width == 1;
    String width = flat ? "" : " " + slice.width;
    // XDMF 2 cuts every UInt to 32 bits.
    boolean unsigned = type.isUnsigned() && type != ValueType.UINT64;
    String kind =
        !type.isInteger() ? "Float" : (unsigned ? "U" : "") + (type.bytes() == 1 ? "Char" : "Int");
    String numbers = " NumberType=\"" + kind + "\" Precision=\"" + type.bytes() + "\"";
    return "<DataItem ItemType=\"HyperSlab\" Format=\"XML\" Dimensions=\""
        + slice.tuples
        + width
        + "\""
        + numbers
        + ">"
        + "<DataItem Format=\"XML\" NumberType=\"Int\" Precision=\"8\" Dimensions=\"3 "
        + (flat ? 1 : 2)
        + "\">"
        + slice.row
        + (flat ? " 1 " : " 0 1 1 ")
        + slice.tuples
        + width
        + "</DataItem>"
        + "<DataItem Format=\"HDF\" Dimensions=\""
        + rows.applyAsLong(slice.dataset)
        + width
        + "\""
        + numbers
        + ">"
        + XmlFrames.escape(file + ":/VTKHDF/" + slice.dataset)
        + "</DataItem></DataItem>";
  }
}
