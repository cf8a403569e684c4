package org.onlydense.io.identity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.Matching;
import org.onlydense.io.state.RowMap;

/** Matches particles by their ids, and orders them by ascending id. */
final class IdMatching implements Matching {
  private final IdKeys rule;
  private final IdIndex index;

  /** The parts of the first frame. A body that starts later may number its particles anew. */
  private final List<String> firstGroups;

  private IdMatching(IdKeys rule, long[] ids, List<String> firstGroups) {
    this.rule = rule;
    this.index = new IdIndex(ids);
    this.firstGroups = firstGroups;
  }

  /**
   * Returns a matching if one array or a pair holds whole numbers that tell all particles apart.
   */
  static Optional<Matching> of(FrameData first, List<String> names) {
    if (!names.stream().allMatch(name -> isWhole(first, name))) {
      return Optional.empty();
    }
    List<String> groups = first.pieces().stream().map(FrameData.Piece::group).distinct().toList();
    for (IdKeys rule :
        names.size() == 2
            ? List.of(new IdKeys(names.get(1), names.get(0), List.of(), true))
            : rules(first, names.get(0), groups)) {
      long[] keys = rule.keys(first);
      if (areDistinct(keys)) {
        return Optional.of(new IdMatching(rule, keys, groups));
      }
    }
    return Optional.empty();
  }

  private static List<IdKeys> rules(FrameData first, String name, List<String> groups) {
    DataArray values = first.array(name).load();
    List<IdKeys> rules = new ArrayList<>(List.of(IdKeys.of(name)));
    if (IntStream.range(0, values.length())
        .allMatch(i -> values.getLong(i) >>> IdKeys.ID_BITS == 0)) {
      for (String qualifier :
          ArrayLookup.find(first, ArrayNames.ID_QUALIFIER, ArrayLookup::isScalar)) {
        // OpenFOAM's ids may be unique at first and still collide later.
        rules.add(
            ArrayNames.plain(qualifier).startsWith("origproc") ? 0 : rules.size(),
            new IdKeys(name, qualifier, List.of(), false));
      }
      if (groups.size() > 1) {
        rules.add(new IdKeys(name, null, groups, false));
      }
    }
    return rules;
  }

  static boolean isWhole(FrameData frame, String name) {
    LazyArray array = frame.array(name);
    return array.components() == 1
        && frame.pieces().stream().allMatch(piece -> piece.block().array(name).isPresent())
        && (array.type().isInteger() || isWhole(array.load(), array.tuples()));
  }

  private static boolean isWhole(DataArray values, int count) {
    return values.type().isInteger()
        || IntStream.range(0, count)
            .allMatch(i -> values.getDouble(i) == (double) values.getLong(i));
  }

  /** Returns whether no key occurs twice. Sorts them in place, which callers rely on. */
  private static boolean areDistinct(long[] keys) {
    Arrays.parallelSort(keys);
    return IntStream.range(1, keys.length).allMatch(i -> keys[i] != keys[i - 1]);
  }

  @Override
  public int size() {
    return index.ids().length;
  }

  @Override
  public Matching including(FrameData frame) {
    IdKeys wider = rule.groups().isEmpty() ? rule : rule.withGroupsOf(frame);
    if (!rule.isQualified()
        && firstGroups.size() == 1
        && frame.pieces().size() > 1
        && !areDistinct(keys(frame))) {
      wider = new IdKeys(rule.name(), null, firstGroups, false).withGroupsOf(frame);
    }
    long[] fresh = Arrays.stream(wider.keys(frame)).filter(key -> index.rank(key) < 0).toArray();
    if (fresh.length == 0) {
      return this;
    }
    // An id that occurs twice is left for order() to refuse.
    Arrays.sort(fresh);
    long[] all =
        LongStream.concat(
                Arrays.stream(index.ids()),
                IntStream.range(0, fresh.length)
                    .filter(i -> i == 0 || fresh[i] != fresh[i - 1])
                    .mapToLong(i -> fresh[i]))
            .toArray();
    Limits.points(frame.file(), all.length);
    Arrays.sort(all);
    return new IdMatching(wider, all, firstGroups);
  }

  @Override
  public long[] keys(FrameData frame) {
    return rule.keys(frame);
  }

  @Override
  public RowMap order(FrameData frame, int[] spare, boolean checked) {
    int rows = frame.size();
    int[] slots = spare.length >= rows ? spare : new int[rows];
    LazyArray ids =
        isQualified()
            ? LazyArray.of(DataArray.of(rule.name(), 1, keys(frame)))
            : IdKeys.array(frame, rule.name());
    ids.forEachChunk(
        (chunk, first, count) -> {
          if (!isWhole(chunk, count)) {
            throw new InputException(
                frame.file(), "the id array '" + rule.name() + "' holds NaN or fractions");
          }
          rank(chunk, count, slots, first);
        });
    int size = size();
    if (checked && rows == size) {
      int moved = 0;
      for (int row = 0; row < rows; row++) {
        moved |= slots[row] ^ row;
      }
      // A negative slot means that the file has changed since.
      if (moved >= 0) {
        return new RowMap(moved == 0 ? null : slots, new BitSet());
      }
    }
    long[] seen = new long[(size + 63) / 64];
    int moved = 0;
    for (int row = 0; row < rows; row++) {
      int slot = slots[row];
      if (slot < 0 || (seen[slot >> 6] & (1L << slot)) != 0) {
        throw unmatched(frame, row, slot);
      }
      seen[slot >> 6] |= 1L << slot;
      moved |= slot ^ row;
    }
    var missing = new BitSet();
    if (rows < size) {
      missing = BitSet.valueOf(seen);
      missing.flip(0, size);
    }
    return new RowMap(moved == 0 ? null : slots, missing);
  }

  private void rank(DataArray chunk, int count, int[] slots, int first) {
    if (chunk.storage() instanceof int[] values) {
      index.rank(values, chunk.type().isUnsigned(), count, slots, first);
    } else {
      for (int i = 0; i < count; i++) {
        slots[first + i] = index.rank(chunk.getLong(i));
      }
    }
  }

  private InputException unmatched(FrameData frame, int row, int slot) {
    return new InputException(
        frame.fileOf(row),
        rule.describe(keys(frame)[row])
            + (slot < 0
                ? " is in none of the frames that were checked on opening the run; pass --check-all to find the particles that appear between them"
                : " occurs twice: ids are recycled, or this is no id"));
  }

  @Override
  public boolean isQualified() {
    return rule.isQualified();
  }

  @Override
  public List<String> idArrays() {
    return rule.arrays();
  }

  @Override
  public long[] ids() {
    return index.ids();
  }

  @Override
  public String describe(int slot) {
    return rule.describe(index.ids()[slot]);
  }
}
