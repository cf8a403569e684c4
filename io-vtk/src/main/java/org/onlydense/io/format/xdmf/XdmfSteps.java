package org.onlydense.io.format.xdmf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;

/** The uniform grids of an XDMF file, sorted into its time steps. */
final class XdmfSteps {
  /** A uniform grid, with its time or NaN, and the files that it reads. */
  record Leaf(XdmfElement grid, double time, Set<HeavyData.Store> stores) {}

  final List<List<Leaf>> steps = new ArrayList<>();
  final List<Path> files;
  final boolean temporal;

  private final Path file;
  private final boolean namesBodies;
  private final DataItems items;
  private final List<Leaf> timeless = new ArrayList<>();
  private final SharedNotes losses;

  /** The files that are pointed to, and that no step reads. */
  private final Set<HeavyData.Store> idle = new LinkedHashSet<>();

  private volatile @Nullable SharedNotes idleLosses;

  XdmfSteps(Path file, DataItems items, HeavyData heavy) {
    this.file = file;
    this.items = items;
    var records = new Records(items, heavy);
    var parser = new XdmfParser(file);
    XdmfElement root = parser.root;
    root.all("Domain")
        .forEach(domain -> domain.all("Grid").forEach(grid -> add(grid, Double.NaN, -1, records)));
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
    timeless.stream()
        .map(Leaf::grid)
        .filter(grid -> temporal && !shared.containsAll(grid.all("Geometry")))
        .forEach(grid -> records.leaveOut(grid, "it is written only once"));
    if (!temporal) {
      steps.add(timeless);
    }
    Limits.count(file, steps.size(), Limits.FRAMES, "steps");
    for (List<Leaf> step : steps) {
      Limits.count(file, step.size(), Limits.FILES_PER_FRAME, "grids in one step");
      if (step.stream().mapToDouble(Leaf::time).filter(Double::isFinite).distinct().count() > 1) {
        throw new InputException(
            file, "has grids of different times in one step; list them in one temporal collection");
      }
    }
    namesBodies =
        steps.get(0).stream().map(leaf -> FileNames.body(leaf.grid.label())).distinct().count() > 1;
    Set<DataItems.Location> locations = new LinkedHashSet<>();
    locate(root, Records.identitySet(), locations);
    files =
        Stream.concat(parser.files.stream(), locations.stream().map(DataItems.Location::file))
            .distinct()
            .toList();
    locations.forEach(at -> idle.add(heavy.store(at)));
    for (int step = 0; step < steps.size(); step++) {

      for (Leaf leaf : steps.get(step)) {
        for (XdmfElement part : XdmfGrid.parts(leaf.grid)) {
          records.read(part, XdmfGrid.items(part), new SharedNotes.Step(file, step), leaf.stores);
        }
        leaf.stores.forEach(idle::remove);
      }
      heavy.addTime(time(step));
    }
    // A grid outside time may repeat the first step's points.
    timeless.stream()
        .flatMap(leaf -> leaf.grid.all("Geometry").stream())
        .filter(shared::contains)
        .forEach(
            geometry ->
                records.read(
                    geometry,
                    XdmfGrid.items(geometry),
                    new SharedNotes.Step(file, 0),
                    new HashSet<>()));
    losses = records.losses(parser);
  }

  private static void locate(
      XdmfElement element, Set<XdmfElement> seen, Set<DataItems.Location> found) {
    if (seen.add(element)) {
      DataItems.location(element).ifPresent(found::add);
      element.children().forEach(child -> locate(child, seen, found));
    }
  }

  /** Returns the notes on what is not read of this file, and of those that it points to. */
  List<Note> notes(int index, Leaf leaf) {
    var step = new SharedNotes.Step(file, index);
    SharedNotes ofIdle = idleLosses;
    if (ofIdle == null) {
      ofIdle =
          new SharedNotes(
              idle.stream().flatMap(store -> store.losses().at(step).stream()).distinct().toList());
      idleLosses = ofIdle;
    }
    List<Note> notes = new ArrayList<>(losses.at(step));
    notes.addAll(ofIdle.at(step));
    leaf.stores.forEach(store -> notes.addAll(store.losses().at(step)));
    return notes;
  }

  /** Adds a grid to a step, or for -1 to none. */
  private void add(XdmfElement grid, double outer, int step, Records records) {
    List<XdmfElement> children = grid.all("Grid");
    double[] times =
        grid.first("Time")
            .map(time -> times(time, step, children.size(), records))
            .orElse(new double[0]);
    String type = grid.kind("gridtype", "uniform");
    if (type.equals("subset")) {
      throw grid.error("is a Subset, which is not read");
    }
    if (grid.kind("collectiontype", "").equals("temporal") && step < 0) {
      for (int i = 0; i < children.size(); i++) {
        if (i == steps.size()) {
          steps.add(new ArrayList<>());
        }
        add(children.get(i), i < times.length ? times[i] : Double.NaN, i, records);
      }
      return;
    }
    double time = times.length == 1 ? times[0] : outer;
    if (type.equals("uniform") && children.isEmpty()) {
      (step < 0 ? timeless : steps.get(step)).add(new Leaf(grid, time, new LinkedHashSet<>()));
    }
    children.forEach(child -> add(child, time, step, records));
  }

  private double[] times(XdmfElement time, int step, int grids, Records records) {
    records.read(
        time, XdmfGrid.items(time), new SharedNotes.Step(file, Math.max(0, step)), new HashSet<>());
    double[] values =
        time.first("DataItem")
            .map(item -> items.array(item, 1).load().toDoubles())
            .orElseGet(() -> time.numbers(time.kind("value", "")));
    String type = time.kind("timetype", "single");
    if (type.equals("hyperslab") && values.length == 3) {
      Limits.count(time.file(), (long) values[2], Limits.FRAMES, "steps");
      return IntStream.range(0, Math.min((int) values[2], grids + 2))
          .mapToDouble(i -> values[0] + i * values[1])
          .toArray();
    }
    return type.equals("range") ? new double[0] : values;
  }

  /**
   * Returns the time of a step's grids or else, as some solvers write it only there, of their
   * data's file.
   */
  double time(int step) {
    List<Leaf> leaves = steps.get(step);
    return leaves.stream()
        .mapToDouble(Leaf::time)
        .filter(Double::isFinite)
        .findFirst()
        .orElseGet(
            () -> {
              double[] found =
                  leaves.stream()
                      .flatMap(leaf -> leaf.stores.stream())
                      .mapToDouble(HeavyData.Store::time)
                      .filter(Double::isFinite)
                      .toArray();
              return found.length == 0 ? Double.NaN : Arrays.stream(found).max().orElseThrow();
            });
  }

  /** Grids are bodies, unless their names differ only in a rank or a step. */
  String body(XdmfElement grid) {
    return namesBodies ? "/" + FileNames.body(grid.label()) : "";
  }
}
