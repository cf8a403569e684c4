package org.onlydense.io.format.xdmf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Limits;

/** The uniform grids of an XDMF file, sorted into its time steps. */
final class XdmfSteps {
  /** A uniform grid, with its time or NaN. */
  record Leaf(XdmfElement grid, double time) {}

  final List<List<Leaf>> steps = new ArrayList<>();
  final Set<DataItems.Location> locations;
  final List<Path> files;
  final boolean temporal;

  /** The names of the grids that stand outside time, beside others that change. */
  final List<String> still;

  private final boolean namesBodies;
  private final DataItems items;
  private final List<Leaf> timeless = new ArrayList<>();

  XdmfSteps(Path file, DataItems items) {
    this.items = items;
    var parser = new XdmfParser();
    XdmfElement root = parser.parse(file);
    root.all("Domain")
        .forEach(domain -> domain.all("Grid").forEach(grid -> add(grid, Double.NaN, -1)));
    temporal = !steps.isEmpty();
    if (!temporal && timeless.isEmpty()) {
      throw InputException.incomplete(file, "lists no grid");
    }
    Set<XdmfElement> shared =
        steps.stream()
            .limit(1)
            .flatMap(List::stream)
            .flatMap(leaf -> leaf.grid.all("Geometry").stream())
            .collect(Collectors.toSet());
    still =
        timeless.stream()
            .map(Leaf::grid)
            .filter(grid -> temporal && !shared.containsAll(grid.all("Geometry")))
            .map(XdmfElement::label)
            .toList();
    if (!temporal) {
      steps.add(timeless);
    }
    for (List<Leaf> step : steps) {
      if (step.stream().mapToDouble(Leaf::time).filter(Double::isFinite).distinct().count() > 1) {
        throw new InputException(
            file, "has grids of different times in one step; list them in one temporal collection");
      }
    }
    namesBodies =
        steps.get(0).stream().map(leaf -> FileNames.body(leaf.grid.label())).distinct().count() > 1;
    locations =
        root.descendants()
            .flatMap(item -> DataItems.location(item).stream())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    files =
        Stream.concat(parser.files().stream(), locations.stream().map(DataItems.Location::file))
            .distinct()
            .toList();
  }

  /** Adds a grid to a step, or for -1 to none. */
  private void add(XdmfElement grid, double outer, int step) {
    double[] times = grid.first("Time").map(this::times).orElse(new double[0]);
    List<XdmfElement> children = grid.all("Grid");
    String type = grid.kind("gridtype", "uniform");
    if (type.equals("subset")) {
      throw grid.error("is a Subset, which is not read");
    }
    if (grid.kind("collectiontype", "").equals("temporal") && step < 0) {
      for (int i = 0; i < children.size(); i++) {
        if (i == steps.size()) {
          steps.add(new ArrayList<>());
        }
        add(children.get(i), i < times.length ? times[i] : Double.NaN, i);
      }
      return;
    }
    double time = times.length == 1 ? times[0] : outer;
    if (type.equals("uniform") && children.isEmpty()) {
      (step < 0 ? timeless : steps.get(step)).add(new Leaf(grid, time));
    }
    children.forEach(child -> add(child, time, step));
  }

  private double[] times(XdmfElement time) {
    double[] values =
        time.first("DataItem")
            .map(item -> items.array(item, 1).load().toDoubles())
            .orElseGet(() -> time.numbers(time.kind("value", "")));
    String type = time.kind("timetype", "single");
    if (type.equals("hyperslab") && values.length == 3) {
      Limits.count(time.file(), (long) values[2], Limits.FRAMES, "steps");
      return IntStream.range(0, (int) values[2])
          .mapToDouble(i -> values[0] + i * values[1])
          .toArray();
    }
    return type.equals("range") ? new double[0] : values;
  }

  double time(int step) {
    return steps.get(step).stream()
        .mapToDouble(Leaf::time)
        .filter(Double::isFinite)
        .findFirst()
        .orElse(Double.NaN);
  }

  /** Grids are bodies, unless their names differ only in a rank or a step. */
  String body(XdmfElement grid) {
    return namesBodies ? "/" + FileNames.body(grid.label()) : "";
  }
}
