/** Make the buttons in a list behave as tabs, with the arrow keys between them. Returns a function that picks one. */
export function tabs(list: HTMLElement, onPick: (index: number) => void): (index: number) => void {
  const buttons = [...list.querySelectorAll("button")];

  function pick(index: number): void {
    buttons.forEach((button, at) => {
      button.ariaSelected = String(at === index);
      button.tabIndex = at === index ? 0 : -1;
    });
    onPick(index);
  }

  buttons.forEach((button, at) => {
    button.role = "tab";
    button.onclick = () => pick(at);
    button.onkeydown = ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const next = (at + (key === "ArrowRight" ? 1 : buttons.length - 1)) % buttons.length;
      pick(next);
      buttons[next]?.focus();
    };
  });
  return pick;
}
