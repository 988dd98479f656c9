const svg = document.querySelector("svg");
svg.addEventListener("mouseover", event => {
  const entity = event.target.closest(".entity"), edge = event.target.closest(".edge");
  svg.classList.toggle("pointed", Boolean(entity || edge));
  for (const each of svg.querySelectorAll(".edge")) {
    each.classList.toggle("lit", entity ? each.classList.contains(entity.id) : each.dataset.edge === edge?.dataset.edge);
  }
});
