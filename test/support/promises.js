// What a JSON Schema or an OpenAPI document promises, as lines that two releases can be compared by.

/** Each field, each choice of a value, and "!" after each field that is required. */
export function fieldsOf(schema, root = schema, path = '', within = []) {
  if (!schema || within.includes(schema)) return [];
  const under = (inner, at = path) => fieldsOf(inner, root, at, [...within, schema]);
  if (schema.$ref)
    return under(
      schema.$ref
        .split('/')
        .slice(1)
        .reduce((parent, key) => parent[key], root),
    );
  return [
    ...(schema.enum ?? (schema.const === undefined ? [] : [schema.const])).map((value) => `${path}=${value}`),
    ...['anyOf', 'oneOf', 'allOf'].flatMap((key) => schema[key] ?? []).flatMap((each) => under(each)),
    ...under(schema.items, `${path}[]`),
    ...(schema.required ?? []).map((key) => `${path}.${key}!`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, each]) => [
      `${path}.${key}`,
      ...under(each, `${path}.${key}`),
    ]),
  ];
}

/** Each route's parameters, status codes and fields. A request's fields may become optional, and an answer's may not. */
export function routesOf(document) {
  const inContent = (holder, path) =>
    Object.values(holder?.content ?? {}).flatMap(({ schema }) => fieldsOf(schema, document, path));
  return Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody, responses = {} }]) =>
      [
        ...parameters.flatMap(({ name, schema }) => [`?${name}`, ...fieldsOf(schema, document, `?${name}`)]),
        ...inContent(requestBody, 'body').filter((line) => !line.endsWith('!')),
        ...Object.entries(responses).flatMap(([code, response]) => [code, ...inContent(response, code)]),
      ].map((line) => `${method} ${path} ${line}`),
    ),
  );
}

export function lacking(promised, kept) {
  const has = new Set(kept);
  return promised.filter((each) => !has.has(each));
}
