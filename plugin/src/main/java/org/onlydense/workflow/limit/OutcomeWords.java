package org.onlydense.workflow.limit;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.onlydense.rom.data.DataException;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * Reads the words in a table's column of outcomes. A word that neither fails nor holds marks a void
 * shot.
 */
record OutcomeWords(Set<String> failing, Set<String> holding) {
  private static final Set<String> YES = Set.of("1", "yes", "y", "true");
  private static final Set<String> NO = Set.of("0", "no", "n", "false");

  /** These say what happened, whatever their column is called. */
  private static final Set<String> FAILED = Set.of("perforated", "fail", "failed");

  private static final Set<String> HELD = Set.of("np", "stopped", "pass", "passed", "held");

  private static final Pattern VOID =
      Pattern.compile(
          "(?i)(no[ _-]?(test|shot|data|result)|not (fired|tested|valid)|void|unfair( hit| impact)?|invalid|misfire|aborted)\\W*");

  /**
   * One word stands for the outcome that is not named if it is this many times as common as any
   * other.
   */
  private static final int COMMONER = 2;

  /** Tells whether a cell says that its shot does not count. */
  static boolean isVoid(String cell) {
    return VOID.matcher(cell).matches();
  }

  /** Tells whether a condition is on words, and not on the size of a number. */
  static boolean applies(Condition fails) {
    return fails.isYesOrNo() || (fails.isEquality() && !NumberText.isNumber(fails.value()));
  }

  /**
   * Reads a column.
   *
   * @param cells those that are neither missing nor {@linkplain #isVoid void}
   * @param holds the words of shots that held, or none to tell from the column
   * @throws DataException if that would take a guess
   */
  static OutcomeWords of(List<String> cells, Condition fails, List<String> holds) {
    var column = new Column(fails.name(), cells);
    if (fails.isYesOrNo()) {
      return column.yesOrNo(fails.operator().equals(">"));
    }
    Set<String> named = column.find(List.of(fails.value().split(",", -1)));
    if (fails.operator().equals("!=")) {
      return new OutcomeWords(column.opposite(named, FAILED, HELD), named);
    }
    Set<String> holding =
        holds.isEmpty() ? column.opposite(named, HELD, FAILED) : column.find(holds);
    if (!Collections.disjoint(named, holding)) {
      throw new DataException("--fails and --holds name the same word");
    }
    return new OutcomeWords(named, holding);
  }

  private static String key(String cell) {
    return Parameters.key(cell).replaceFirst("^([01])[.,]0*$", "$1");
  }

  /** Returns whether a cell's shot failed, unless it is void. */
  Optional<Boolean> fails(String cell) {
    return failing.contains(key(cell)) || holding.contains(key(cell))
        ? Optional.of(failing.contains(key(cell)))
        : Optional.empty();
  }

  private record Column(String name, List<String> cells) {
    Set<String> words(Predicate<String> wanted) {
      return cells.stream().map(OutcomeWords::key).filter(wanted).collect(Collectors.toSet());
    }

    long count(Set<String> words) {
      return cells.stream().filter(cell -> words.contains(key(cell))).count();
    }

    String listed() {
      List<String> all = cells.stream().distinct().sorted().toList();
      return all.stream()
          .limit(8)
          .map(cell -> "'" + cell + "'")
          .collect(Collectors.joining(", ", "", all.size() > 8 ? " and more" : ""));
    }

    Set<String> find(List<String> given) {
      for (String word : given) {
        if (count(Set.of(key(word))) == 0) {
          throw new DataException(
              "no row has '%s' in the column '%s', which has %s".formatted(word, name, listed()));
        }
      }
      return given.stream().map(OutcomeWords::key).collect(Collectors.toSet());
    }

    OutcomeWords yesOrNo(boolean yesFails) {
      if (!words(
              word ->
                  NumberText.isNumber(word.replace(',', '.'))
                      && !YES.contains(word)
                      && !NO.contains(word))
          .isEmpty()) {
        throw new DataException(
            "'%s' must be 1 or 0, or yes or no, and has %s; say what fails, as in \"%1$s>0\""
                .formatted(name, listed()));
      }
      // A "P" could mean a pass, so it is a perforation only beside an "NP".
      boolean perforation = count(Set.of("np")) > 0;
      Set<String> failed =
          words(word -> FAILED.contains(word) || (perforation && word.equals("p")));
      Set<String> held = words(HELD::contains);
      Set<String> yes = words(YES::contains);
      Set<String> no = words(NO::contains);
      boolean says = !failed.isEmpty() || !held.isEmpty();
      var read =
          says
              ? new OutcomeWords(failed, held)
              : yesFails ? new OutcomeWords(yes, no) : new OutcomeWords(no, yes);
      long failing = count(read.failing);
      long holding = count(read.holding);
      long unknown = cells.size() - failing - holding;
      // An unknown word may be the other outcome, unless both are there and it is rare.
      if ((says && !(yesFails && yes.isEmpty() && no.isEmpty()))
          || (unknown > 0
              && (failing == 0 || holding == 0 || COMMONER * unknown > failing + holding))) {
        throw new DataException(
            "'%s' is no plain yes or no: it has %s; name the word that means failure, with --fails \"%1$s=WORD\""
                .formatted(name, listed()));
      }
      return read;
    }

    /**
     * Returns the words for the outcome that is not named: those known to be {@code wanted}, or the
     * usual one.
     */
    Set<String> opposite(Set<String> named, Set<String> wanted, Set<String> unwanted) {
      // A mark, as in CP*, casts doubt on a word and does not turn it round.
      Set<String> rest =
          words(
              word ->
                  !named.contains(
                          word.replaceAll("^[^\\p{L}\\d]+|\\s*\\(.+\\)$|[^\\p{L}\\d]+$", ""))
                      && !named.contains(word));
      if (rest.size() < 2) {
        return rest;
      }
      List<String> ranked =
          rest.stream()
              .filter(word -> !unwanted.contains(word))
              .sorted(Comparator.comparingLong(word -> -count(Set.of(word))))
              .toList();
      Set<String> known = ranked.stream().filter(wanted::contains).collect(Collectors.toSet());
      if (!known.isEmpty()) {
        return known;
      }
      if (ranked.isEmpty()
          || (ranked.size() > 1
              && count(Set.of(ranked.get(0))) < COMMONER * count(Set.of(ranked.get(1))))) {
        throw new DataException(
            "'%s' has %s; name the words of both outcomes, with --fails \"%1$s=WORD,...\" --holds WORD,..."
                .formatted(name, listed()));
      }
      return Set.of(ranked.get(0));
    }
  }
}
