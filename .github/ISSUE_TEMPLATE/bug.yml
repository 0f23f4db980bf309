name: Wrong report, wrong fix, crash or slowness
description: A report that you did not want counts, however true it is.
body:
  - type: dropdown
    id: sort
    attributes:
      label: What went wrong?
      options:
        - A report that I did not want
        - A fault that was not reported
        - A fix, a suggestion or a migration that broke my code
        - A crash
        - It is slow
    validations:
      required: true
  - type: textarea
    id: case
    attributes:
      label: A small case
      description: >-
        The shortest code that shows it, with its imports, so that it compiles. The rules go by types, so `declare` what
        you leave out. For slowness, paste what `TIMING=1 npx eslint` prints.
      render: typescript
    validations:
      required: true
  - type: textarea
    id: outcome
    attributes:
      label: What you got, and what you expected
      description: For a throw or a handler, add what `npx error-policy explain FILE:LINE` prints.
    validations:
      required: true
  - type: textarea
    id: config
    attributes:
      label: Your preset or policy, and any rule options
      render: javascript
  - type: textarea
    id: versions
    attributes:
      label: Versions
      description: Those of Node, and of any library in the case, and what `npm ls eslint-plugin-error-policy eslint typescript` prints.
      render: text
    validations:
      required: true
