// A cell of the map in words.

/** Three decimals, or as many as tell a number from its rivals. */
export function written(number, ...rivals) {
  const alike = (decimals) =>
    rivals.some((rival) => Math.abs(rival - number) > 1e-12 && rival.toFixed(decimals) === number.toFixed(decimals));
  let decimals = 3;
  while (alike(decimals)) decimals++;
  return number.toFixed(decimals);
}

/** The name, then a line for each fact. */
export function cellInWords(player, cells, node) {
  const { cutoff } = player.scene;
  const [score, flat, gap] = [cells.score[node], cells.flat[node], written(cells.gap[node], 0)];
  const was = Math.abs(score - flat) > 1e-12 ? `${written(flat, score, cutoff)} → ` : "";
  const id = player.terms.id(node) === player.terms.name(node) ? "" : `${player.terms.id(node)} · `;
  const apart = cells.fromMean[node];
  return [
    player.terms.name(node),
    `${id}level ${player.icicle.level[node]} · ${was}${written(score, flat, cutoff)}`,
    cells.rule[node] &&
      (cells.rule[node] === cells.enforced ? `enforced; its gap was ${gap}` : `outscores a parent by ${gap}`),
    Math.abs(apart) >= 0.0005 && `ends ${written(Math.abs(apart))} ${apart > 0 ? "above" : "below"} the variants’ mean`,
  ].filter(Boolean);
}
