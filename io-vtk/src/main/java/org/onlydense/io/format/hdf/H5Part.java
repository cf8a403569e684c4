package org.onlydense.io.format.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Times;

/** H5Part: a group per step, named like {@code Step#12}, with a data set per quantity. */
final class H5Part {
  private static final Pattern STEP = Pattern.compile("\\w+#(\\d{1,18})");

  private final Path file;
  private final List<Group> steps;

  H5Part(Path file, Group root) {
    this.file = file;
    TreeMap<Long, Group> byNumber = new TreeMap<>();
    root.getChildren()
        .forEach(
            (name, node) -> {
              Matcher step = STEP.matcher(name);
              if (step.matches() && node instanceof Group group) {
                byNumber.put(Long.parseLong(step.group(1)), group);
              }
            });
    if (byNumber.isEmpty()) {
      throw new InputException(
          file,
          "is HDF5, but neither VTKHDF (a group VTKHDF) nor H5Part (groups Step#N) nor a Gadget snapshot (a group Header). If an XDMF file describes it, give that");
    }
    steps = List.copyOf(byNumber.values());
  }

  /**
   * Tells the nodes that {@link #block} answers for. Of two groups with one number, one is read.
   */
  Predicate<Node> layout() {
    Set<String> paths = steps.stream().map(Node::getPath).collect(Collectors.toSet());
    return node -> paths.contains(node.getPath());
  }

  double[] times() {
    return steps.stream().mapToDouble(H5Part::time).toArray();
  }

  private static double time(Group step) {
    return step.getAttributes().keySet().stream()
        .filter(Times::isTimeName)
        .sorted(Comparator.comparingInt(String::length).reversed())
        .map(name -> HdfArrays.numbers(step, name))
        .filter(values -> values.length == 1)
        .mapToDouble(values -> values[0])
        .findFirst()
        .orElse(Double.NaN);
  }

  Block block(HdfArrays arrays, int index) {
    Group step = steps.get(index);
    var block = new BlockBuilder(file);
    double[] time = {time(step)};
    block.time(Times.stated(time[0]));
    step.getAttributes().keySet().stream()
        .filter(
            name -> !Times.isTimeName(name) || !Arrays.equals(HdfArrays.numbers(step, name), time))
        .sorted()
        .forEach(name -> block.skip(name, "it is an attribute of the step"));
    List<LazyArray> columns = new ArrayList<>();
    Map<String, Node> children = new TreeMap<>(step.getChildren());
    List<String> names = List.copyOf(children.keySet());
    children.forEach(
        (name, node) -> {
          Optional<String> fault = HdfArrays.fault(node);
          // A coordinate that was left out would count as 0.
          if (node instanceof Dataset data
              && !data.isScalar()
              && (fault.isEmpty() || Columns.coordinates(names).contains(names.indexOf(name)))) {
            columns.add(arrays.whole(data));
          } else {
            block.skip(name, fault.orElse("it is not an array of numbers"));
          }
        });
    if (columns.isEmpty()) {
      return block.particles(LazyArray.NO_POINTS, Cells.NONE);
    }
    Columns table = Columns.of(file, columns);
    Limits.expansion(file, table.points().bytes(), step.getHdfFile().size());
    return table.build(block);
  }
}
