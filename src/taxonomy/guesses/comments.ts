import { defineGuesses, words } from './guess.js';

/** Whether a comment gives a reason. */
export const COMMENT_GUESSES = defineGuesses({
  reminder: {
    means: 'A note of work that is left to do',
    pattern: /^@?(todo|fixme|xxx|hack)\b/i,
  },
  directive: {
    means: 'A comment for a tool',
    pattern:
      /^(eslint|oxlint|tslint|biome-ignore|prettier-ignore|deno-lint|istanbul |[cv]8 ignore|@|#(end)?region|NOSONAR)/,
  },
  disabledCode: {
    means: 'Commented-out code',
    pattern:
      /^(await |void |return |throw )?(new )?[\w$.?]+\([^]*[(){,;]$|^(const|let|var) \w+ =|^if \(|^[\w$.]+ = .*;$|^(throw|return) [\w$.]+;$|^throw (e|err|error)$/,
  },
  emptyRemark: {
    means: 'A comment in a handler that says only that it handles errors',
    pattern: /^(handle|log|catch)( the| any| all)? (errors?|exceptions?)( here| from [\w ]+)?\.?$|^error handling\.?$/i,
  },
  narration: {
    means: 'A comment that only describes what the next statement does',
    pattern:
      /^(\d|\S+ [=!]==? |step\b|(now |then |first,? |also |finally,? |next,? )?(get|fetch|load|read|write|save|store|create|make|build|add|insert|update|set|delete|remove|clear|check|validate|verify|send|call|run|execute|start|init\w*|find|look|search|parse|convert|process|handle|apply|use|generate|open|connect|register|import|copy|move|upload|download|extract|collect|wait|show|notify|refresh|sync|track|log|ensure|resolve|query|list|mark|restore|persist|trigger|emit|return)\b)/i,
  },
  reason: {
    means: 'Words that make a descriptive comment count as a reason',
    pattern: words(
      "best.effort|optional(ly)?|ignor\\w+|fail\\w*|errors?|throws?|reject\\w*|fall.?back|non.(fatal|critical|blocking)|fire.and.forget|never|must not|(do|does|should|must)n'?t|(do|does|should) not|if (any|possible|available|present|it exists)|may|might|because|otherwise|silently|skip(ping)?|try",
    ),
  },
  reasonInLog: {
    means: 'A log line that says what is done instead, and so gives a reason',
    pattern:
      /\b(fall(ing|s)? ?back|skipping|ignoring|defaulting|continuing|proceeding|using (the )?(default|cached)|will (re)?try|retrying|non.(fatal|critical|blocking)|best.effort)\b/i,
  },
});
