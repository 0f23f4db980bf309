import { format, resolveConfig } from 'prettier';

export default {
  ignoreConfig: ['parser'],
  configEmoji: [
    ['essential', '🧱'],
    ['recommended', '✅'],
    ['strict', '🔒'],
    ['no-exceptions', '🙅'],
  ],
  ruleDocTitleFormat: 'name',
  ruleDocNotices: ['description', 'configs', 'fixableAndHasSuggestions'],
  ruleListColumns: ['name', 'description', 'configsError', 'configsWarn', 'fixable', 'hasSuggestions'],
  ruleDocSectionInclude: ['Examples', 'What it leaves alone', 'Limits', 'When to turn it off'],
  postprocess: async (content, path) => format(content, { ...(await resolveConfig(path)), filepath: path }),
};
