package org.onlydense.io.format.hdf;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.onlydense.io.Bodies;
import org.onlydense.io.NotGiven;

/** All that an HDF5 file holds, but for what only describes the steps and vertices of VTKHDF. */
public record HdfContents(List<Data> datasets, List<Label> attributes) {
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "/VTKHDF/(Steps/?|NumberOf\\w+|Types|Connectivity|Offsets|FieldData/(TimeValue|predicted|"
              + Bodies.LEGEND
              + "|"
              + NotGiven.ARRAY
              + "))");

  /** Libraries sign their files with these attributes. */
  private static final Set<String> STAMPS = Set.of("_jHDF", "_NCProperties");

  /** A data set. One with several paths is listed for each, at the same address. */
  public record Data(String path, long address, List<Long> shape) {}

  /** An attribute, and its value if that is one number, or else NaN. */
  public record Label(String name, double value) {}

  /** Walks the whole file. Links hold no data, and are not followed. */
  public static HdfContents of(HdfFormat format, Path file) {
    return format.with(file, HdfContents::walk);
  }

  private static HdfContents walk(Group root) {
    boolean vertices =
        HdfArrays.find(root, "VTKHDF", "Types") instanceof Dataset cells
            && HdfArrays.find(root, "VTKHDF", "Connectivity") instanceof Dataset points
            && HdfArrays.rows(cells) == HdfArrays.rows(points);
    var contents = new HdfContents(new ArrayList<>(), new ArrayList<>());
    Set<Long> groups = new HashSet<>();
    Deque<Node> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      Node node = open.remove();
      if (node.isLink() || (vertices && BOOKKEEPING.matcher(node.getPath()).matches())) {
        continue;
      }
      if (!node.getPath().equals("/VTKHDF/")) {
        node.getAttributes().values().stream()
            .filter(attribute -> !STAMPS.contains(attribute.getName()))
            .forEach(attribute -> contents.attributes.add(label(node, attribute)));
      }
      if (node instanceof Dataset data) {
        List<Long> shape = Arrays.stream(data.getDimensionsAsLong()).boxed().toList();
        contents.datasets.add(new Data(data.getPath(), data.getAddress(), shape));
      } else if (node instanceof Group group && groups.add(group.getAddress())) {
        open.addAll(new TreeMap<>(group.getChildren()).values());
      }
    }
    return contents;
  }

  private static Label label(Node node, Attribute attribute) {
    boolean small =
        attribute.getSize() <= 1
            && (attribute.getDataType() instanceof FloatingPoint
                || attribute.getDataType() instanceof FixedPoint);
    double[] values = small ? HdfArrays.numbers(node, attribute.getName()) : new double[0];
    return new Label(attribute.getName(), values.length == 1 ? values[0] : Double.NaN);
  }
}
