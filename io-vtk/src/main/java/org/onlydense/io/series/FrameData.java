package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Connectivity;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.Grids;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;

/** The particles of one frame in file order, with the arrays of its pieces joined but not read. */
public final class FrameData {
  /** A block and its group: the part of the index, or block of a .vtm, that it came from. */
  public record Piece(Block block, String group) {
    Piece with(Block newBlock) {
      return new Piece(newBlock, group);
    }
  }

  private static final int POLYHEDRON = 42;

  private final Path file;
  private final List<Piece> pieces;
  private final List<Block> blocks;
  private final List<Note> assemblyNotes;
  private final Set<Note> notes;
  private final Map<String, LazyArray> arrays = new LinkedHashMap<>();
  private final List<LazyArray> allFieldArrays;
  private final LazyArray points;
  private final int size;

  FrameData(Path file, List<Piece> all, List<Note> assemblyNotes) {
    this.file = file;
    List<Piece> filled = all.stream().filter(piece -> piece.block.size() > 0).toList();
    pieces = filled.isEmpty() ? all : filled;
    blocks = pieces.stream().map(Piece::block).toList();
    this.assemblyNotes = assemblyNotes;
    notes = new LinkedHashSet<>(assemblyNotes);
    allFieldArrays = all.stream().flatMap(piece -> piece.block.fieldArrays().stream()).toList();
    size = Limits.points(file, blocks.stream().mapToLong(Block::size).sum());
    points =
        blocks.isEmpty()
            ? LazyArray.NO_POINTS
            : Concatenation.of(file, blocks.stream().map(Block::points).toList());
    Map<String, List<LazyArray>> byName = new LinkedHashMap<>();
    // A rank without particles may still hold data that is not read.
    all.stream()
        .flatMap(piece -> piece.block.notes().stream())
        .filter(note -> note.isLoss() && note.array() == null)
        .forEach(notes::add);
    for (Block block : blocks) {
      notes.addAll(block.notes());
      block
          .arrays()
          .forEach(
              array -> byName.computeIfAbsent(array.name(), k -> new ArrayList<>()).add(array));
    }
    byName.forEach(
        (name, found) ->
            arrays.put(
                name,
                Concatenation.of(
                    file, found.size() == blocks.size() ? found : padded(found.get(0)))));
  }

  /** Returns this frame without some bodies, and with the note on each. */
  FrameData without(Map<String, Note> bodies) {
    return bodies.isEmpty()
        ? this
        : new FrameData(
            file,
            pieces.stream().filter(piece -> !bodies.containsKey(piece.block.name())).toList(),
            Stream.concat(assemblyNotes.stream(), bodies.values().stream()).toList());
  }

  /** Returns this frame with other blocks, one for each of its own. */
  FrameData with(List<Block> others, Note note) {
    return new FrameData(
        file,
        IntStream.range(0, pieces.size()).mapToObj(i -> pieces.get(i).with(others.get(i))).toList(),
        Stream.concat(notes.stream(), Stream.of(note)).toList());
  }

  private List<LazyArray> padded(LazyArray model) {
    notes.add(
        Note.of("array '" + model.name() + "' is missing from some parts, where it is taken as 0"));
    return blocks.stream()
        .map(block -> block.array(model.name()).orElseGet(() -> model.zeros(block.size())))
        .toList();
  }

  /** Returns the frame's first file. */
  public Path file() {
    return file;
  }

  /** Returns the file that holds a particle. */
  public Path fileOf(int row) {
    int end = 0;
    for (Block block : blocks) {
      end += block.size();
      if (row < end) {
        return block.file();
      }
    }
    return file;
  }

  public int size() {
    return size;
  }

  public List<Piece> pieces() {
    return pieces;
  }

  List<Block> blocks() {
    return blocks;
  }

  public LazyArray points() {
    return points;
  }

  public Map<String, LazyArray> arrays() {
    return arrays;
  }

  public LazyArray array(String name) {
    LazyArray array = arrays.get(name);
    if (array == null) {
      String known =
          arrays.isEmpty() ? "it has no arrays" : "it has " + String.join(", ", arrays.keySet());
      throw InputException.incomplete(file, "has no array '" + name + "'; " + known);
    }
    return array;
  }

  /** Returns the field arrays, each name once. */
  public List<LazyArray> fieldArrays() {
    Set<String> names = new HashSet<>();
    return blocks.stream()
        .flatMap(block -> block.fieldArrays().stream())
        .filter(array -> names.add(array.name()))
        .toList();
  }

  /** Returns the field arrays of which {@link #fieldArrays} has only one of several values. */
  public List<String> shadowedFieldArrays() {
    Map<String, LazyArray> first = new HashMap<>();
    fieldArrays().forEach(array -> first.put(array.name(), array));
    return allFieldArrays.stream()
        .filter(array -> !isSame(array, first.get(array.name())))
        .map(LazyArray::name)
        .distinct()
        .toList();
  }

  @SuppressWarnings("ReferenceEquality")
  static boolean isSame(LazyArray one, @Nullable LazyArray other) {
    return one == other
        || (other != null && Arrays.equals(one.load().toDoubles(), other.load().toDoubles()));
  }

  public int @Nullable [] gridDimensions() {
    int[] extent = blocks.size() == 1 ? blocks.get(0).extent() : null;
    return extent == null || size == 0 ? null : Grids.dimensions(extent);
  }

  boolean isMesh() {
    return size > 0 && blocks.stream().allMatch(block -> block.isMesh().get());
  }

  /** Tells whether there are lines, faces or solid cells. This may read the cells' types. */
  public boolean hasShapes() {
    return blocks.stream().anyMatch(block -> block.hasShapes().get());
  }

  /**
   * Returns the elements, with rows as corners. A mesh that is cut into the pieces of several
   * processes gives none, since they do not say how the pieces join.
   *
   * @param eroding whether to leave out those that the file flags as deleted
   */
  public Connectivity elements(boolean eroding) {
    Connectivity all = Connectivity.NONE;
    Set<String> bodies = new HashSet<>();
    int rows = 0;
    for (Block block : blocks) {
      if (block.hasShapes().get()) {
        if (!bodies.add(block.name())) {
          return Connectivity.NONE;
        }
        int first = rows;
        all = all.and(block.elements().read(eroding).renumbered(row -> first + row));
      }
      rows += block.size();
    }
    return all;
  }

  /**
   * Returns the cells of the pieces that are meshes, with rows as corners. A polyhedron's faces are
   * not read, so it is left out.
   */
  public Connectivity cells() {
    Connectivity all = Connectivity.NONE;
    int rows = 0;
    for (Block block : blocks) {
      int first = rows;
      if (block.hasShapes().get()) {
        Connectivity own = block.elements().cells();
        all =
            all.and(
                own.where(cell -> own.types()[cell] > 0 && own.types()[cell] != POLYHEDRON)
                    .renumbered(row -> first + row));
      }
      rows += block.size();
    }
    return all;
  }

  public Set<Note> notes() {
    return notes;
  }
}
